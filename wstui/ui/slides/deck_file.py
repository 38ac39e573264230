"""Loading and saving a deck, with the trace files that its slides refer to."""

import json
import os
from dataclasses import replace
from pathlib import Path

from wstui.decks.deck import Deck, Place, TraceFile
from wstui.decks.format import LARGEST, read_deck, write_deck
from wstui.state.cache import ResultCache
from wstui.state.codec import encode
from wstui.state.scene import FIGURE_3, Scene
from wstui.ui.files import Files
from wstui.util.errors import InputError
from wstui.util.progress import Work
from wstui.util.storage import AlreadyExistsError
from wstui.views.registry import view_named


class DeckFile:
    def __init__(self, files: Files, cache: ResultCache) -> None:
        self._files = files
        self._cache = cache
        self.deck = Deck()
        # None until the deck has a file of the user's own.
        self.path: Path | None = None
        # Why a source could not be loaded, by its digest.
        self._failures: dict[str, str] = {}
        self._on_disk = b""

    def load(self, path: Path) -> Work[None]:
        self._on_disk = self._files.read(path, LARGEST + 1)
        try:
            self.deck = read_deck(self._on_disk)
        except InputError as error:
            raise InputError(f"cannot open the deck {path.name}: {error}") from None
        self.path = path
        for file in self.deck.files:
            yield from self._load_trace(file, path.parent)

    def _load_trace(self, file: TraceFile, folder: Path) -> Work[None]:
        """A trace that cannot be read spoils its own slides and no others."""
        places = (folder / file.path, folder / Path(file.path).name)
        found = next((place for place in places if os.path.isfile(place)), None)  # noqa: PTH113
        try:
            if found is None:
                raise InputError("it is not there; copy it beside the deck")
            source = yield from self._files.load(found, file.source.options)
        except InputError as error:
            self._failures[file.source.value] = f"this slide needs {file.path}, but {error}"
        else:
            # If the file has changed the slide shows it as it is now, and says so.
            self._cache.stand_in(file.source, source)
            self._files.origins[file.source] = found.absolute()

    def scene_at(self, place: Place) -> Scene:
        """A step's scene as it can be shown now: its trace may have been cut short, or lost."""
        scene = self.deck[place].scene
        if not view_named(scene.view).uses_trace and scene.source.value in self._failures:
            # The trace was merely open when the slide was made.
            scene = replace(scene, source=FIGURE_3)
        for digest, failure in self._failures.items():
            if digest in _as_json(scene):
                raise InputError(failure)
        return replace(scene, t=min(scene.t, len(self._cache.trace(scene.source))))

    def require_origins(self, scene: Scene) -> None:
        """Refuse a scene that could not be shown again."""
        origins = self._files.origins
        text = _as_json(scene)
        kept = {source.value for source, path in origins.items() if path.is_file()}
        if any(digest in text for digest in self._cache.loaded - kept):
            raise InputError("a slide needs its trace in a file: save it to one, and open that")

    def save(self, deck: Deck, path: Path, overwrite: bool = False) -> None:
        """Raises AlreadyExistsError unless the file is just as this deck last left it."""
        deck = replace(deck, files=self._traces_of(deck, path))
        text = write_deck(deck)
        ours = path == self.path and self._files.start_of(path, LARGEST + 1) == self._on_disk
        try:
            self._files.save(path, text, overwrite or ours)
        except AlreadyExistsError:
            if path == self.path:
                raise AlreadyExistsError(f"{path} was changed by something else") from None
            raise
        self.deck = deck
        self.path = path
        self._on_disk = self._files.start_of(path, LARGEST + 1)

    def _traces_of(self, deck: Deck, path: Path) -> tuple[TraceFile, ...]:
        text = "".join(_as_json(deck[place].scene) for place in deck.places)
        known = {file.source.value: file for file in self.deck.files}
        for source, origin in self._files.origins.items():
            known[source.value] = TraceFile(source, _path_from(path.resolve().parent, origin))
        return tuple(file for digest, file in known.items() if digest in text)


def _path_from(folder: Path, file: Path) -> str:
    try:
        return Path(os.path.relpath(file.resolve(), folder)).as_posix()
    except ValueError:
        # On Windows, no relative path leads to another drive.
        return file.resolve().as_posix()


def _as_json(scene: Scene) -> str:
    """A scene names sources in several places, and its JSON has the digest of each."""
    return json.dumps(encode(scene))
