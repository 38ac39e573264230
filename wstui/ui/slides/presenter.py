"""Presenting a deck: each slide's caption under the view, and the keys that a clicker sends.

`loading` reads a deck, and `present` puts it on its session at the first slide.
"""

from collections.abc import Callable, Sequence
from dataclasses import replace
from functools import partial
from itertools import chain, count
from pathlib import Path
from typing import TYPE_CHECKING, Protocol, runtime_checkable

from wstui.decks.deck import Deck, Place, SlideStep
from wstui.decks.fingerprint import what_changed
from wstui.readers.bundled import bundled_folder
from wstui.render.layout import rule
from wstui.render.line import Line, padded, wrap, wrap_lines
from wstui.render.theme import BAD
from wstui.state.cache import Pending
from wstui.state.scene import Source
from wstui.ui.commands import Command, hints
from wstui.ui.dialogs.prompt import Confirm, Prompt
from wstui.ui.frame import Chrome
from wstui.ui.overlay import Overlay
from wstui.ui.session import Session
from wstui.ui.slides.deck_file import DeckFile
from wstui.ui.slides.layout import caption_panel, cut_to, text_sheet
from wstui.util.errors import InputError
from wstui.util.progress import Work
from wstui.util.storage import AlreadyExistsError
from wstui.util.text import sentence

if TYPE_CHECKING:
    from wstui.course.question import Question

_WARNING_ROWS = 2
_NOTE_ROWS = 6
# The top line, a notice and the footer.
_ROWS_AROUND_TEXT = 3
_HOW_TO_BEGIN = ("PgDn", "next")


@runtime_checkable
class PollTaker(Protocol):
    """An overlay that can put a slide's question to a room. Without one, hands are raised."""

    def take_poll(self, presenter: "Presenter") -> None: ...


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
        # What is wrong with the step on show, if anything.
        self.warning = ""
        # Whether the slide has been compared with what it showed when it was made.
        self._checked = True
        # The slide's source, for as long as only some parts of the view are shown.
        self._source: Source | None = None
        self._poll: Question | None = None
        self._is_asking = False
        # Going back shows a poll's answer only if the class has seen it already.
        self._answered: list[SlideStep] = []
        self._shows_notes = False
        # The view and the source that a slide of text covers.
        self._covered: tuple[str, Source] | None = None

    @property
    def deck(self) -> Deck:
        return self.file.deck

    @property
    def question(self) -> "Question | None":
        """That of the step's poll, for as long as its answer is being kept back."""
        return self._poll if self._is_asking else None

    def commands(self) -> Sequence[Command]:
        if not self.showing:
            return ()
        back = Command(("pageup",), "previous step of the deck", partial(self.turn, -1), "slides")
        on = Command(("pagedown",), "next step of the deck", partial(self.turn, 1), "slides")
        if self.question and self.question.has_answer:
            back = replace(back, footer="back")
            on = replace(on, footer="reveal the answer")
        hide = Command(("escape",), "hide the deck", self._escape)
        return [back, on, hide, *self.notes_commands()]

    def notes_commands(self) -> list[Command]:
        if not self.deck[self.place].notes:
            return []
        return [Command(("N",), "your notes for this step", self._show_notes, "notes")]

    def notes_lines(self, chrome: Chrome, width: int, height: int) -> list[Line]:
        """There are none unless they were asked for, on a screen that is the lecturer's alone."""
        if not self._shows_notes or chrome.audience or chrome.projector:
            return []
        notes = wrap_lines(width, self.deck[self.place].notes)
        return [rule(width, "Your notes"), *cut_to(max(_NOTE_ROWS, height // 4), notes)]

    def _escape(self) -> None:
        """Anyone presses esc to put a message away, and must not lose the deck by it."""
        if self.session.had_notice:
            return
        if self.warning or self._shows_notes:
            self.warning = ""
            self._shows_notes = False
            return
        self.showing = False
        self._show_every_part()
        self.session.say("The deck is hidden. Press D and then enter to go on with it.")

    def _show_every_part(self) -> None:
        """A slide may show only some parts of its view, which suit its own example alone."""
        self._source = None
        self.session.show(self.session.scene.with_every_part())

    def refuse_notes_on_a_projector(self) -> None:
        if self.session.projector:
            raise InputError("Notes are never shown in projector mode. Press P to leave it.")

    def _show_notes(self) -> None:
        self.refuse_notes_on_a_projector()
        self._shows_notes = not self._shows_notes

    def turn(self, direction: int) -> None:
        if direction > 0 and self._is_asking:
            self.reveal()
            return
        places = self.deck.places
        index = places.index(self.place) + direction
        if 0 <= index < len(places):
            place = places[index]
            self.go(place, asks=direction > 0 or self.deck[place] not in self._answered)
        else:
            self.session.say(f"This is the {'end' if direction > 0 else 'start'} of the deck.")

    def go(self, place: Place, asks: bool = True) -> None:
        """Show a step. Unless it `asks`, a poll's answer is shown from the start.

        A key that meets Pending is run again, so nothing moves until the trace is ready.
        """
        question = None
        try:
            scene = self.file.scene_at(place)
            if poll := self.deck[place].poll:
                from wstui.ui.slides.questions import question_for  # the course is slow to import

                question = question_for(poll, scene, self.session.cache)
                scene = question.scene if asks else question.revealed
            self.session.show(scene)
            self._source = scene.source if scene.show or scene.point else None
            self.warning = ""
            self._checked = False
        except InputError as error:
            self.warning = sentence(str(error))
            self._checked = True
        self.place = place
        self._cover()
        self.showing = True
        self._shows_notes = False
        self._poll = question
        self._is_asking = bool(question) and asks
        if self._is_asking:
            for overlay in self.session.overlays[:]:
                if isinstance(overlay, PollTaker):
                    overlay.take_poll(self)

    def _cover(self) -> None:
        self._covered = (self.session.scene.view, self.session.scene.source)

    def reveal(self) -> None:
        if self._poll:
            self.session.show(self._poll.revealed)
            self._answered.append(self.deck[self.place])
        self._is_asking = False

    def update(self) -> None:
        if self._source not in (None, self.session.scene.source):
            self._show_every_part()
        if self._checked or not self.showing:
            return
        try:
            scene = self.file.scene_at(self.place)
            self.warning = what_changed(self.deck[self.place], scene, self.session.cache)
        except Pending:
            return
        except InputError as error:
            self.warning = sentence(str(error))
        self._checked = True

    def decorate_frame(self, chrome: Chrome, width: int, height: int) -> Chrome:
        if not self.showing:
            return chrome
        step = self.deck[self.place]
        panel = caption_panel(self.deck, self.place, width, self.poll_lines(width))
        # A warning may name a path, so it is for the lecturer alone, as the notes are.
        if self.warning and not chrome.audience:
            panel += wrap(width, (self.warning, BAD))[:_WARNING_ROWS]
        panel += self.notes_lines(chrome, width, height)
        # Projector mode has no hints, but a lecturer must be told how to begin.
        if chrome.projector and not chrome.hints and self.place == (0, 0):
            chrome = replace(chrome, hints=[_HOW_TO_BEGIN])
        # A lecturer who changes the view or the string wants to see it.
        scene = self.session.scene
        is_uncovered = self._covered not in (None, (scene.view, scene.source))
        if step.text is None or is_uncovered:
            return replace(chrome, panel=panel)
        rows = height - len(panel) - _ROWS_AROUND_TEXT
        sheet = text_sheet(self.deck.slides[self.place[0]].title, step.text, width, rows)
        sheet = padded(cut_to(rows, sheet), rows)
        # The view is out of sight, so its keys are not offered. Those of a poll or a box are.
        own_hints = [*hints(self.commands()), _HOW_TO_BEGIN]
        kept = [hint for hint in chrome.hints if hint in own_hints or self.session.modal_overlay]
        return replace(chrome, title=Line(), aside=None, sheet=sheet, panel=panel, hints=kept)

    def poll_lines(self, width: int) -> list[Line]:
        """The step's question or its answer, in as many rows as the longer of them needs."""
        if self._poll is None:
            return []
        now = self.session.scene
        asked = self._poll.scene
        if (now.source, now.policies, now.window) != (asked.source, asked.policies, asked.window):
            # The question and its answer belong to another picture.
            return []
        from wstui.ui.slides.questions import answer_line, question_lines

        question = question_lines(self._poll, width)
        if not self._poll.has_answer:
            return question
        answer = wrap(width, answer_line(self._poll), " ", self._poll.explanation)
        return padded(question if self._is_asking else answer, max(len(question), len(answer)))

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
            names = chain(["my.deck"], (f"my-{number}.deck" for number in count(2)))
            unused = next(name for name in names if not self.files.path(name).exists())
            hint = "the name of a new file"
            self.session.push(Prompt(self.session, "Save the deck as", unused, named, hint))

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
        self._cover()
        self.showing = self.showing and bool(deck.slides)
        if current is None:
            self.warning = ""
            self._poll = None
            self._is_asking = False
        elif self.showing:
            step = deck[self.place]
            if step.scene != current.scene or step.poll != current.poll:
                self.session.attempt(partial(self.go, self.place, asks=False))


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
