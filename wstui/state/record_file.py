"""A small versioned JSON file in the user's data folder, such as the learner's progress.

Subclass `RecordFile` for a frozen dataclass that has a `version`. Read its `record`, and alter it
with `change`. Each change is made to the file as it stands, under a lock, so two copies of wstui
lose nothing. A damaged file is set aside, and a newer wstui's is left alone. Either way,
`notices` says so.
"""

import json
import sys
import time
from abc import ABC, abstractmethod
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from itertools import count
from pathlib import Path
from typing import Any, ClassVar, Generic, TypeVar

from wstui.state.codec import encode
from wstui.util.errors import InputError
from wstui.util.storage import save_text

_LARGEST_FILE = 5_000_000
_SECONDS_FOR_LOCK = 2
_SECONDS_BETWEEN_TRIES = 0.002

Record = TypeVar("Record")


class NewerFileError(InputError):
    """The file is a later wstui's, and must be left as it is."""


def versioned_json(data: bytes, latest: int) -> dict[str, Any]:
    """A file's contents. Raises InputError unless its version is from 1 to `latest`."""
    try:
        table = json.loads(data)
    except (ValueError, RecursionError) as error:
        raise InputError("it is not JSON") from error
    version = table.get("version") if isinstance(table, dict) else None
    if type(version) is not int or version < 1:
        raise InputError("it has no version")
    if version > latest:
        raise NewerFileError("it was saved by a newer wstui")
    return dict(table)


class RecordFile(ABC, Generic[Record]):
    """Without a path, as for a classroom's guest, the record is kept in memory only."""

    # What notices call the contents: "Your progress will not be saved".
    noun: ClassVar[str]

    def __init__(self, path: Path | None, empty: Record) -> None:
        self._path = path
        self._empty = empty
        self.record = empty
        self._unsaved: list[Callable[[Record], Record]] = []
        self._notices: list[str] = []
        self._notices_given: set[str] = set()
        self.refresh()

    @abstractmethod
    def parse(self, data: bytes) -> Record:
        """The record in a file's bytes. Raises NewerFileError, or InputError if it is damaged."""

    def notices(self) -> list[str]:
        """What the user should be told. Each is given once."""
        fresh = [
            notice for notice in dict.fromkeys(self._notices) if notice not in self._notices_given
        ]
        self._notices_given.update(fresh)
        self._notices.clear()
        return fresh

    def change(self, change: Callable[[Record], Record]) -> None:
        """Change the record and save it. A failure to save becomes a notice."""
        self.record = change(self.record)
        if self._path is None:
            return
        self._unsaved.append(change)
        try:
            self._path.parent.mkdir(parents=True, exist_ok=True)
            with _locked(self._path):
                self._merge(self._load_or_set_aside(self._path))
                save_text(self._path, json.dumps(encode(self.record)) + "\n", overwrite=True)
            self._unsaved.clear()
        except (OSError, InputError) as error:
            self._cannot_save(error)

    def refresh(self) -> None:
        """Take in what other copies have saved. A sound file is only read."""
        if self._path is None:
            return
        try:
            self._merge(self._load(self._path))
        except (OSError, NewerFileError) as error:
            self._cannot_save(error)
        except InputError:
            self.change(lambda record: record)  # sets the damaged file aside

    def _merge(self, record: Record) -> None:
        """Make the changes that are not in the file yet."""
        for change in self._unsaved:
            record = change(record)
        self.record = record

    def _cannot_save(self, error: Exception) -> None:
        why = getattr(error, "strerror", None) or error
        self._notices.append(f"Your {self.noun} will not be saved in {self._path}: {why}.")

    def _load(self, path: Path) -> Record:
        if not path.exists():
            return self._empty
        if not path.is_file():
            raise OSError("it is not a file")
        with path.open("rb") as file:
            return self.parse(file.read(_LARGEST_FILE))

    def _load_or_set_aside(self, path: Path) -> Record:
        try:
            return self._load(path)
        except NewerFileError:
            raise
        except InputError:
            names = (path.with_stem(f"{path.stem}.damaged-{number}") for number in count(1))
            aside = path.rename(next(name for name in names if not name.exists()))
            self._notices.append(f"Your {self.noun} file was damaged, and is set aside as {aside}.")
            # What this copy remembers is now the best there is.
            self._unsaved.clear()
            return self.record


@contextmanager
def _locked(path: Path) -> Iterator[None]:
    """The system frees the lock when its file closes, even if the process is killed."""
    with path.with_suffix(".lock").open("ab") as file:
        deadline = time.monotonic() + _SECONDS_FOR_LOCK
        while not _try_lock(file.fileno()):
            if time.monotonic() > deadline:
                raise OSError("another wstui is holding it")
            time.sleep(_SECONDS_BETWEEN_TRIES)
        yield


def _try_lock(descriptor: int) -> bool:
    try:
        if sys.platform == "win32":
            import msvcrt

            msvcrt.locking(descriptor, msvcrt.LK_NBLCK, 1)
        else:
            import fcntl

            fcntl.flock(descriptor, fcntl.LOCK_EX | fcntl.LOCK_NB)
    except (BlockingIOError, PermissionError):
        return False
    return True
