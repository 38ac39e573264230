"""Notices when a file that the user has opened is saved again. It is `session.files.watcher`.

    watcher.watch(key, path, on_frame)

Before each frame, `on_frame(saved)` is told whether the file has been saved since the last one.
"""

import threading
import time
from collections.abc import Callable
from pathlib import Path

_POLL_SECONDS = 0.25


class _Watched:
    def __init__(self, path: Path, on_frame: Callable[[bool], None]) -> None:
        self.path = path
        self.on_frame = on_frame
        self.version = _version(path)


class FileWatcher:
    def __init__(self) -> None:
        self._watched: dict[object, _Watched] = {}
        self._thread: threading.Thread | None = None

    def watch(self, key: object, path: Path, on_frame: Callable[[bool], None]) -> None:
        """Watching again under the same key takes the place of the earlier watch."""
        self._watched[key] = _Watched(path, on_frame)

    def forget(self, key: object) -> None:
        self._watched.pop(key, None)

    def update(self) -> None:
        for watched in list(self._watched.values()):
            version = _version(watched.path)
            # Some editors remove a file for a moment as they save it.
            saved = version is not None and version != watched.version
            if saved:
                watched.version = version
            watched.on_frame(saved)

    def wake_on_save(self, wake: Callable[[], None], closed: Callable[[], bool]) -> None:
        """From now on, ask for a frame whenever a watched file is saved."""
        if self._watched and self._thread is None:
            self._thread = threading.Thread(target=self._poll, args=(wake, closed), daemon=True)
            self._thread.start()

    def _poll(self, wake: Callable[[], None], closed: Callable[[], bool]) -> None:
        while not closed():
            time.sleep(_POLL_SECONDS)
            for watched in list(self._watched.values()):
                if _version(watched.path) not in (None, watched.version):
                    wake()


def _version(path: Path) -> object:
    try:
        status = path.stat()
    except OSError:
        return None
    return status.st_mtime_ns, status.st_size, status.st_ino
