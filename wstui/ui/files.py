"""All the app's opening and saving of files, as `session.files`. A guest's session has none."""

import os
import re
import shlex
from collections.abc import Iterator
from contextlib import suppress
from itertools import islice
from pathlib import Path
from typing import TYPE_CHECKING

from wstui.readers.bundled import bundled_folder
from wstui.readers.options import ReadOptions
from wstui.readers.sources import classify
from wstui.state.cache import ResultCache
from wstui.state.scene import Source
from wstui.ui.file_watcher import FileWatcher
from wstui.util.errors import InputError
from wstui.util.progress import Work
from wstui.util.storage import save_text

if TYPE_CHECKING:
    from wstui.readers.preview import Preview

# The deck that comes with wstui.
LECTURE = "lecture"
_MAX_LISTED = 2000
_MAX_PATH_LENGTH = 4096
# Enough of a file to tell whether it is a deck or a lesson.
_DECK_START_BYTES = 1 << 16
# What may come between the parts of a path: a slash, and on Windows a backslash too.
_SEPARATORS = os.sep + (os.altsep or "")


class Files:
    def __init__(self, cache: ResultCache) -> None:
        self._cache = cache
        # Where each loaded trace came from. Scenes hold no paths.
        self.origins: dict[Source, Path] = {}
        self.watcher = FileWatcher()

    def path(self, text: str) -> Path:
        return Path(os.path.expanduser(text.replace("\0", "")))  # noqa: PTH111 (never raises)

    def is_folder(self, text: str) -> bool:
        return os.path.isdir(self.path(text))  # noqa: PTH112 (never raises)

    def kind(self, text: str) -> str:
        """Whether text names a file, a bundled trace or the references themselves."""
        return classify(str(self.path(text)) if text.startswith("~") else text)

    def dragged_path(self, text: str) -> str | None:
        """The file or folder that pasted text names, without a terminal's quotes or escapes."""
        text = text.strip()
        if len(text) > _MAX_PATH_LENGTH:
            return None
        exists = (name for name in _unquoted(text) if name and os.path.lexists(self.path(name)))
        return next(exists, None)

    def inside(self, folder: str) -> str:
        """A folder's path with a separator at its end, of the kind that it uses already."""
        used = [character for character in folder if character in _SEPARATORS]
        return folder.rstrip(_SEPARATORS) + (used[-1] if used else os.sep)

    def starting_with(self, text: str) -> list[str]:
        """The paths that complete some text. A folder's ends in a separator."""
        start = text[max(map(text.rfind, _SEPARATORS)) + 1 :]
        folder = text.removesuffix(start)
        paths = []
        with suppress(OSError, ValueError), os.scandir(self.path(folder)) as entries:
            for entry in islice(entries, _MAX_LISTED):
                hidden = entry.name.startswith(".") and not start
                # Windows does not tell capitals from small letters.
                if os.path.normcase(entry.name).startswith(os.path.normcase(start)) and not hidden:
                    path = folder + entry.name
                    paths.append(self.inside(path) if entry.is_dir() else path)
        return sorted(paths)

    def preview(
        self, path: Path, options: ReadOptions, lines: int, _visit: object
    ) -> Work["Preview"]:
        """`_visit` keeps an earlier preview from being reused: the file may have changed."""
        from wstui.readers.preview import preview

        yield 0
        return preview(path, options, lines)

    def load(self, path: Path, options: ReadOptions) -> Work[Source]:
        from wstui.readers.files import read_file

        reading = yield from read_file(path, options)
        source = yield from self._cache.add(reading, path.name, options)
        self.origins[source] = path.absolute()
        return source

    def read(self, path: Path, most: int) -> bytes:
        try:
            with path.open("rb") as file:
                return file.read(most)
        except OSError as error:
            # For a folder, Windows says only that permission is denied.
            reason = "it is a folder" if self.is_folder(str(path)) else error.strerror
            raise InputError(f"cannot read {path}: {reason}") from error

    def start_of(self, path: Path, most: int) -> bytes:
        """The first bytes of an ordinary file; nothing for any other, since a pipe reads once."""
        with suppress(InputError, OSError, ValueError):
            return self.read(path, most) if path.is_file() else b""
        return b""

    def deck_named(self, text: str) -> Path | None:
        """The deck that some text names, if it names one."""
        if start := self.start_of(self.path(text), _DECK_START_BYTES):
            from wstui.decks.format import is_deck

            return self.path(text) if is_deck(start) else None
        return bundled_folder("lessons") / f"{LECTURE}.deck" if text == LECTURE else None

    def lesson_named(self, text: str) -> Path | None:
        """The lesson file that some text names: a .toml file, or any that has a lesson's steps."""
        path = self.path(text)
        start = self.start_of(path, _DECK_START_BYTES)
        if path.suffix.lower() == ".toml" and start:
            return path
        return path if re.search(rb"(?m)^\[\[step\]\]", start) else None

    def save(self, path: Path, text: str, overwrite: bool = False) -> None:
        """Raises AlreadyExistsError if there is such a file, unless it may be overwritten."""
        if self.is_folder(str(path)):
            raise InputError(f"{path} is a folder. Add a name for the file.")
        save_text(path, text, overwrite)


def _unquoted(text: str) -> Iterator[str]:
    """What some text may stand for, in each of the ways in which terminals write a dropped file."""
    yield text
    # PowerShell puts & before a quoted path, and doubles a quote inside it.
    if quoted := re.fullmatch(r"""(?:& )?(['"])(.+)\1""", text):
        yield quoted[2]
        yield quoted[2].replace("''", "'")
    if text.startswith("file://"):
        from urllib.request import url2pathname

        yield url2pathname(re.sub("^file://(localhost)?", "", text))
    # A POSIX shell's quotes and backslashes.
    with suppress(ValueError):
        words = shlex.split(text)
        if len(words) == 1:
            yield words[0]
