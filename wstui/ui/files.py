"""All the app's opening and saving of files. A guest's session does not have this object."""

import os
from contextlib import suppress
from pathlib import Path
from typing import TYPE_CHECKING

from wstui.readers.bundled import bundled_folder
from wstui.readers.options import ReadOptions
from wstui.readers.sources import classify
from wstui.state.cache import ResultCache
from wstui.state.scene import Source
from wstui.util.errors import InputError
from wstui.util.progress import Work
from wstui.util.storage import save_text

if TYPE_CHECKING:
    from wstui.readers.preview import Preview

# The deck that comes with wstui.
LECTURE = "lecture"
_MOST_LISTED = 2000


class Files:
    def __init__(self, cache: ResultCache) -> None:
        self._cache = cache
        # Where each loaded trace came from. Scenes hold no paths.
        self.origins: dict[Source, Path] = {}

    def path(self, text: str) -> Path:
        return Path(os.path.expanduser(text.replace("\0", "")))  # noqa: PTH111 (never raises)

    def is_folder(self, text: str) -> bool:
        return os.path.isdir(self.path(text))  # noqa: PTH112 (never raises)

    def kind(self, text: str) -> str:
        """Whether text names a file, a bundled trace or the references themselves."""
        return classify(str(self.path(text)) if text.startswith("~") else text)

    def starting_with(self, text: str) -> list[str]:
        """The paths that complete some text. A folder's ends in a slash."""
        start = text[text.rfind("/") + 1 :]
        folder = text.removesuffix(start)
        try:
            with os.scandir(self.path(folder)) as entries:
                names = [
                    entry.name + "/" * entry.is_dir()
                    for entry, _ in zip(entries, range(_MOST_LISTED), strict=False)
                    if entry.name.startswith(start) and (start or entry.name[0] != ".")
                ]
        except (OSError, ValueError):
            return []
        return [folder + name for name in sorted(names)]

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
            raise InputError(f"cannot read {path}: {error.strerror}") from error

    def start_of(self, path: Path, most: int) -> bytes:
        """The first bytes of an ordinary file; nothing for any other, since a pipe reads once."""
        with suppress(InputError, OSError, ValueError):
            return self.read(path, most) if path.is_file() else b""
        return b""

    def deck_named(self, text: str) -> Path | None:
        """The deck that some text names, if it names one."""
        if start := self.start_of(self.path(text), 1 << 16):
            from wstui.decks.format import is_deck

            return self.path(text) if is_deck(start) else None
        return bundled_folder("lessons") / f"{LECTURE}.deck" if text == LECTURE else None

    def save(self, path: Path, text: str, overwrite: bool = False) -> None:
        save_text(path, text, overwrite)
