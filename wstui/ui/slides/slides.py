"""Making slides from the scene on show, and the list in which they are edited."""

from collections.abc import Sequence
from dataclasses import replace
from functools import partial

from wstui.decks.deck import Place, Slide, SlideStep
from wstui.decks.fingerprint import fingerprint
from wstui.render.layout import rule
from wstui.render.line import Line, padded, wrap
from wstui.render.theme import CURSOR, KEY, PLAIN, STRONG
from wstui.ui.dialogs.prompt import Confirm, Prompt
from wstui.ui.frame import Chrome
from wstui.ui.overlay import Command, Overlay
from wstui.ui.session import Session
from wstui.ui.slides.presenter import Presenter, presenter_on
from wstui.util.errors import InputError

_CAPTION = "what to say under this scene"


def bookmark(session: Session) -> None:
    """The scene becomes a new slide, after the current one."""
    presenter = presenter_on(session)
    step, deck = _step_on_show(presenter), presenter.deck
    number = presenter.place[0] + 1 if presenter.showing else len(deck.slides)

    def add(caption: str) -> None:
        slide = Slide("", (replace(step, caption=caption),))
        added = deck.with_slides(number, number, [slide])
        presenter.change(added, (number, 0), f"Saved as slide {number + 1}")

    session.push(Prompt(session, "Caption", "", add, _CAPTION))


def bookmark_step(session: Session) -> None:
    """The scene becomes the next step of the current slide."""
    presenter = presenter_on(session)
    if not presenter.deck.slides:
        bookmark(session)
        return
    step, (number, before) = _step_on_show(presenter), presenter.place

    def add(caption: str) -> None:
        place = (number, before + 1)
        added = presenter.deck.with_steps(place, 0, [replace(step, caption=caption)])
        presenter.change(added, place, f"Saved as step {before + 2} of slide {number + 1}")

    session.push(Prompt(session, "Caption", presenter.deck[presenter.place].caption, add, _CAPTION))


def _step_on_show(presenter: Presenter) -> SlideStep:
    session = presenter.session
    session.show(replace(session.scene, playing=False))
    presenter.file.require_origins(session.shown)
    return SlideStep(session.shown, check=fingerprint(session.shown, session.cache))


def show_slides(session: Session) -> None:
    presenter = presenter_on(session)
    if not presenter.deck.slides:
        raise InputError("No deck is open. Press b to start one, or o to open one such as lecture.")
    session.push(SlideList(presenter))


class SlideList(Overlay):
    modal = True

    def __init__(self, presenter: Presenter) -> None:
        super().__init__(presenter.session)
        self._presenter = presenter
        self._place = presenter.place

    @property
    def place(self) -> Place:
        return self._presenter.deck.nearest(self._place)

    def commands(self) -> Sequence[Command]:
        close = Command(("escape", "D", "q"), "close", self.close, "close")
        if not self._presenter.deck.slides:
            return [close]
        return [
            Command(("up",), "previous", partial(self._choose, -1)),
            Command(("down",), "next", partial(self._choose, 1)),
            Command(("pageup",), "previous page", partial(self._choose, -10)),
            Command(("pagedown",), "next page", partial(self._choose, 10)),
            Command(("enter",), "show", self._show, "show"),
            Command(("e",), "edit the caption", self._edit_caption, "caption"),
            Command(("t",), "edit the title", self._edit_title, "title"),
            Command(("<", ","), "move the slide up", partial(self._move, -1), "move"),
            Command((">", "."), "move the slide down", partial(self._move, 1), "move"),
            Command(("u",), "use the scene on show", self._retake, "update"),
            Command(("d",), "delete", self._delete, "delete"),
            close,
        ]

    def _choose(self, rows: int) -> None:
        places = self._presenter.deck.places
        self._place = places[max(0, min(places.index(self.place) + rows, len(places) - 1))]

    def _show(self) -> None:
        self._presenter.go(self.place)
        self.close()

    def _put(self, *steps: SlideStep) -> None:
        self._presenter.change(self._presenter.deck.with_steps(self.place, 1, steps), self.place)

    def _edit_caption(self) -> None:
        step = self._presenter.deck[self.place]

        def accept(caption: str) -> None:
            self._put(replace(step, caption=caption))

        self.session.push(Prompt(self.session, "Caption", step.caption, accept, _CAPTION))

    def _edit_title(self) -> None:
        deck, number = self._presenter.deck, self.place[0]

        def accept(title: str) -> None:
            self._presenter.change(deck.with_title(number, title), self.place)

        self.session.push(Prompt(self.session, "Title", deck.slides[number].title, accept))

    def _move(self, direction: int) -> None:
        deck, (number, step) = self._presenter.deck, self.place
        if 0 <= number + direction < len(deck.slides):
            self._place = (number + direction, step)
            self._presenter.change(deck.swapped(number, number + direction), self._place)

    def _retake(self) -> None:
        caption = self._presenter.deck[self.place].caption
        put = partial(self._put, replace(_step_on_show(self._presenter), caption=caption))
        self.session.push(
            Confirm(self.session, "Replace this step's scene with the one on show?", put)
        )

    def _delete(self) -> None:
        self.session.push(Confirm(self.session, "Delete this step?", self._put))

    def decorate_frame(self, chrome: Chrome, width: int, height: int) -> Chrome:
        deck, path = self._presenter.deck, self._presenter.file.path
        places, room = deck.places, height - 9
        index = places.index(self.place) if places else 0
        top = max(0, min(index - room // 2, len(places) - room))
        rows = [self._row(place, width) for place in places[top : top + room]]
        caption = wrap(width, deck[self.place].caption if places else "The deck is empty.")
        sheet = [rule(width, f"Slides: {path.name}" if path else "Slides"), *padded(rows, room)]
        return replace(chrome, sheet=sheet, panel=[rule(width), *padded(caption, 5)[:5]])

    def _row(self, place: Place, width: int) -> Line:
        deck, here = self._presenter.deck, place == self.place
        number = f"{place[0] + 1}.{place[1] + 1}" if place[1] else str(place[0] + 1)
        line = Line(("▶ ", KEY) if here else "  ", (number, CURSOR if here else PLAIN))
        title = "" if place[1] else deck.slides[place[0]].title
        line.at(8, deck[place].scene.view.title()).at(18, (title + "  " * bool(title), STRONG))
        return line.add(deck[place].caption).cropped(width)
