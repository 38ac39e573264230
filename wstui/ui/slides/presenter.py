"""Presenting a deck: each slide's caption under the view, and the keys that a clicker sends.

`loading` reads a deck, and `present` puts it on its session at the first slide.
"""

from collections.abc import Callable, Sequence
from dataclasses import replace
from functools import partial
from pathlib import Path

from wstui.decks.deck import Deck, Place, SlideStep
from wstui.decks.fingerprint import what_changed
from wstui.readers.bundled import bundled_folder
from wstui.render.layout import rule
from wstui.render.line import padded, wrap
from wstui.render.theme import BAD
from wstui.state.cache import Pending
from wstui.ui.commands import Command
from wstui.ui.dialogs.prompt import Confirm, Prompt
from wstui.ui.frame import Chrome
from wstui.ui.overlay import Overlay
from wstui.ui.session import Session
from wstui.ui.slides.deck_file import DeckFile
from wstui.util.errors import InputError
from wstui.util.progress import Work
from wstui.util.storage import AlreadyExistsError
from wstui.util.text import sentence

_CAPTION_ROWS = 6
_WARNING_ROWS = 2


class Presenter(Overlay):
    public = True

    def __init__(self, session: Session) -> None:
        super().__init__(session)
        if session.files is None:
            raise InputError("Decks are files, and there are none here.")
        self.files = session.files
        self.file = DeckFile(session.files, session.cache)
        self.place: Place = (0, 0)
        self.showing = False
        self._warning = ""
        # Whether the slide has been compared with what it showed when it was made.
        self._checked = True

    @property
    def deck(self) -> Deck:
        return self.file.deck

    def commands(self) -> Sequence[Command]:
        if not self.showing:
            return ()
        return [
            Command(("pageup",), "previous step of the deck", partial(self._turn, -1), "slides"),
            Command(("pagedown",), "next step of the deck", partial(self._turn, 1), "slides"),
            Command(("escape",), "hide the deck", self._hide),
        ]

    def _hide(self) -> None:
        self.showing = False
        self.session.say("The deck is hidden. Press D and then enter to go on with it.")

    def _turn(self, direction: int) -> None:
        places = self.deck.places
        index = places.index(self.place) + direction
        if 0 <= index < len(places):
            self.go(places[index])
        else:
            self.session.say(f"This is the {'end' if direction > 0 else 'start'} of the deck.")

    def go(self, place: Place) -> None:
        """A key that meets Pending is run again, so nothing moves until the trace is ready."""
        try:
            self.session.show(self.file.scene_at(place))
            self._warning = ""
            self._checked = False
        except InputError as error:
            self._warning = sentence(str(error))
            self._checked = True
        self.place = place
        self.showing = True

    def update(self) -> None:
        if self._checked or not self.showing:
            return
        try:
            scene = self.file.scene_at(self.place)
            self._warning = what_changed(self.deck[self.place], scene, self.session.cache)
        except Pending:
            return
        except InputError as error:
            self._warning = sentence(str(error))
        self._checked = True

    def decorate_frame(self, chrome: Chrome, width: int, height: int) -> Chrome:
        if not self.showing:
            return chrome
        number, step = self.place
        slide = self.deck.slides[number]
        title = f"{number + 1}/{len(self.deck.slides)}  {slide.title}".strip()
        if len(slide.steps) > 1:
            title += f"  ({step + 1} of {len(slide.steps)})"
        captions = [wrap(width, each.caption) if each.caption else [] for each in slide.steps]
        # The slide's longest caption sets the height, so that the view holds still between steps.
        lines = padded(captions[step], max(map(len, captions)))[:_CAPTION_ROWS]
        # A warning may name a path, so it is for the lecturer alone.
        if self._warning and not chrome.audience:
            lines += wrap(width, (self._warning, BAD))[:_WARNING_ROWS]
        # Projector mode has no hints, but a lecturer must be told how to begin.
        if chrome.projector and not chrome.hints and self.place == (0, 0):
            chrome = replace(chrome, hints=[("PgDn", "next")])
        return replace(chrome, panel=[rule(width, title), *lines])

    def change(self, deck: Deck, place: Place, added: str = "") -> None:
        """Save an edit made at a place, or drop it if it cannot be saved.

        `added` is what to say if the scene on show has been added there.
        """
        current = self.deck[self.place] if self.deck.slides and not added else None

        def save(path: Path, overwrite: bool = False) -> None:
            try:
                self.file.save(deck, path, overwrite)
            except AlreadyExistsError as error:
                again: Callable[[], None] = partial(save, path, True)
                self.session.push(Confirm(self.session, f"{error}. Overwrite it?", again, ask))
                return
            self._follow(current, place)
            if added:
                self.session.say(f"{added} in {path}. Press D for the deck.")

        def ask() -> None:
            name = "the name of a new file"
            self.session.push(Prompt(self.session, "Save the deck as", "my.deck", named, name))

        def named(name: str) -> None:
            if not name:
                raise InputError("The deck needs a file name.")
            save(self.files.path(name))

        if self.file.path is None:
            ask()
            return
        try:
            save(self.file.path)
        except InputError as error:
            self.session.say(str(error), bad=True)
            ask()

    def _follow(self, current: SlideStep | None, edited: Place) -> None:
        """After an edit, the caption must still be that of the picture."""
        deck = self.deck
        kept = next((place for place in deck.places if deck[place] is current), None)
        self.place = kept or deck.nearest(edited)
        self.showing = self.showing and bool(deck.slides)
        if current is None:
            self._warning = ""
        elif self.showing and deck[self.place].scene != current.scene:
            self.session.attempt(partial(self.go, self.place))


def presenter_on(session: Session) -> Presenter:
    """The session's presenter, with an empty deck if none has been opened."""
    for overlay in session.overlays:
        if isinstance(overlay, Presenter):
            return overlay
    presenter = Presenter(session)
    session.overlays.insert(0, presenter)
    return presenter


def loading(session: Session, path: Path) -> Work[Presenter]:
    presenter = Presenter(session)
    yield from presenter.file.load(path)
    if path.is_relative_to(bundled_folder("lessons")):
        # Edits to the deck that comes with wstui go to a copy.
        presenter.file.path = None
    return presenter


def present(presenter: Presenter) -> None:
    """Put a loaded deck on its session, in place of any other, at its first slide."""
    session = presenter.session
    presenter_on(session).close()
    session.overlays.insert(0, presenter)
    if presenter.deck.slides:
        # The clicker works while the first trace is still being read.
        presenter.showing = True
        session.attempt(partial(presenter.go, (0, 0)))
    else:
        session.say("This deck has no slides yet. Press b to make one.")
