"""The keys b, B and D: making slides from the scene on show, and editing them in a list."""

from collections.abc import Callable, Sequence
from dataclasses import replace
from functools import partial

from wstui.decks.deck import Place, Slide, SlidePoll, SlideStep
from wstui.decks.fingerprint import fingerprint
from wstui.render.layout import hinted, rule
from wstui.render.line import Line, joined, padded, wrap_lines
from wstui.render.theme import CURSOR, FAINT, PLAIN, STRONG
from wstui.state.scene import Scene
from wstui.ui.commands import Command
from wstui.ui.dialogs.picker import Choice, Picker, pointer, visible_rows
from wstui.ui.dialogs.prompt import Confirm, Prompt
from wstui.ui.frame import Chrome, ClickableLine
from wstui.ui.overlay import Overlay
from wstui.ui.session import Session
from wstui.ui.slides.layout import cut_to
from wstui.ui.slides.presenter import Presenter, presenter_on
from wstui.util.errors import InputError

_CAPTION = "what to say under this scene"
# A box has one line, so this stands for a line break in it.
_BREAK = "\\n"
_CAPTION_ROWS = 5
# The rows that are not the list: the top line, two rules, the caption and the footer.
_OTHER_ROWS = _CAPTION_ROWS + 4
_PAGE = 10
# The footer has no room for these.
_MORE_KEYS = (("< >", "move"), ("u", "use the scene on show"), ("d", "delete"))
_VIEW_COLUMN = 8
_TITLE_COLUMN = 18


def bookmark(session: Session) -> None:
    """The scene becomes a new slide, after the current one."""
    presenter = presenter_on(session)
    step = _step_on_show(presenter)
    deck = presenter.deck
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
    step = _step_on_show(presenter)
    number, before = presenter.place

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


def _words(step: SlideStep) -> str:
    return step.text or step.caption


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
        steps = len(self._presenter.deck.places)
        if not steps:
            return [close]
        return [
            Command(("up",), "previous", partial(self.scroll, -1)),
            Command(("down",), "next", partial(self.scroll, 1)),
            Command(("pageup",), "previous page", partial(self.scroll, -_PAGE)),
            Command(("pagedown",), "next page", partial(self.scroll, _PAGE)),
            Command(("home",), "the first", partial(self.scroll, -steps)),
            Command(("end",), "the last", partial(self.scroll, steps)),
            Command(("enter",), "show", self._show, "show"),
            Command(("e",), "edit the caption", self._edit_caption, "caption"),
            Command(("t",), "edit the title", self._edit_title, "title"),
            Command(("n",), "edit your notes", self._edit_notes, "notes"),
            Command(("p",), "add a poll, or remove it", self._edit_poll, "poll"),
            Command(("a",), "add a slide of text", self._add_text, "add text"),
            Command(("<", ","), "move the slide up", partial(self._move, -1)),
            Command((">", "."), "move the slide down", partial(self._move, 1)),
            Command(("u",), "use the scene on show", self._replace_scene),
            Command(("d",), "delete", self._delete),
            close,
        ]

    def scroll(self, rows: int) -> None:
        places = self._presenter.deck.places
        if not places:
            return
        self._place = places[max(0, min(places.index(self.place) + rows, len(places) - 1))]

    def _click(self, place: Place) -> None:
        """A click chooses a step, and a second click shows it."""
        if self.session.modal_overlay is not self:
            return
        if place == self.place:
            self._show()
        self._place = place

    def _show(self) -> None:
        self._presenter.go(self.place)
        self.close()

    def _put(self, *steps: SlideStep) -> None:
        self._presenter.change(self._presenter.deck.with_steps(self.place, 1, steps), self.place)

    def _edit_caption(self) -> None:
        step = self._presenter.deck[self.place]
        if step.text is None:
            self._ask("Caption", step.caption, lambda text: self._put(replace(step, caption=text)))
        else:
            self._ask("Text", step.text, lambda text: self._put(replace(step, text=text)))

    def _edit_notes(self) -> None:
        self._presenter.refuse_notes_on_a_projector()
        step = self._presenter.deck[self.place]
        self._ask("Notes", step.notes, lambda text: self._put(replace(step, notes=text)))

    def _ask(self, title: str, text: str, accept: Callable[[str], object]) -> None:
        self.session.push(
            Prompt(
                self.session,
                title,
                text.replace("\n", _BREAK),
                lambda typed: accept(typed.replace(_BREAK, "\n")),
                f"the words, with {_BREAK} for a new line",
            )
        )

    def _add_text(self) -> None:
        number = self.place[0] + 1

        def add(title: str, text: str) -> None:
            slide = Slide(title, (SlideStep(Scene(), text=text),))
            self._presenter.change(
                self._presenter.deck.with_slides(number, number, [slide]), self.place
            )
            self._place = (number, 0)

        def ask_text(title: str) -> None:
            self._ask("Text", "", partial(add, title))

        self.session.push(Prompt(self.session, "Title", "", ask_text, "the new slide's title"))

    def _edit_poll(self) -> None:
        from wstui.ui.slides.poll_dialog import poll_choices  # the course is slow to import

        choices = poll_choices(self.session, self._ask_answer)
        if (step := self._presenter.deck[self.place]).poll:
            remove = partial(self._put, replace(step, poll=None))
            choices.append(Choice("none", "Remove this step's poll", remove))
        self.session.push(Picker(self.session, "This step's poll", choices))

    def _ask_answer(self, poll: SlidePoll) -> None:
        from wstui.ui.slides.questions import question_for

        scene = self._presenter.file.scene_at(self.place)

        def accept(answer: str) -> None:
            answered = replace(poll, answer=answer)
            question_for(answered, scene, self.session.cache)  # refuses an impossible one
            self._put(replace(self._presenter.deck[self.place], poll=answered))

        if poll.kind in ("choice", "number"):
            question_for(poll, scene, self.session.cache)
            words = "the right one, or nothing if you ask for opinions"
            self.session.push(Prompt(self.session, "Answer", "", accept, words))
        else:
            accept("")

    def _edit_title(self) -> None:
        deck = self._presenter.deck
        number, _ = self.place

        def accept(title: str) -> None:
            self._presenter.change(deck.with_title(number, title), self.place)

        self.session.push(Prompt(self.session, "Title", deck.slides[number].title, accept))

    def _move(self, direction: int) -> None:
        deck = self._presenter.deck
        number, step = self.place
        if 0 <= number + direction < len(deck.slides):
            self._place = (number + direction, step)
            self._presenter.change(deck.swapped(number, number + direction), self._place)

    def _replace_scene(self) -> None:
        shown = _step_on_show(self._presenter)
        step = self._presenter.deck[self.place]
        put = partial(self._put, replace(step, scene=shown.scene, check=shown.check, text=None))
        self.session.push(
            Confirm(self.session, "Replace this step's scene with the one on show?", put)
        )

    def _delete(self) -> None:
        self.session.push(Confirm(self.session, "Delete this step?", self._put))

    def decorate_frame(self, chrome: Chrome, width: int, height: int) -> Chrome:
        deck = self._presenter.deck
        path = self._presenter.file.path
        places = deck.places
        room = height - _OTHER_ROWS
        current = places.index(self.place) if places else 0
        rows = [self._row(places[i], width) for i in visible_rows(current, len(places), room)]
        title = f"Slides: {path.name}" if path else "Slides"
        if len(places) > room:
            title += f"  step {current + 1} of {len(places)}"
        sheet = [rule(width, title), *padded(rows, room)]
        caption = wrap_lines(width, _words(deck[self.place]) if places else "The deck is empty.")
        keys = Line("  ", joined(hinted(_MORE_KEYS)), " ", ("──", FAINT))
        panel = [
            rule(width - keys.width).extend(keys),
            *padded(cut_to(_CAPTION_ROWS, caption), _CAPTION_ROWS),
        ]
        return replace(chrome, sheet=sheet, panel=panel)

    def _row(self, place: Place, width: int) -> Line:
        deck = self._presenter.deck
        slide, step = place
        here = place == self.place
        number = f"{slide + 1}.{step + 1}" if step else str(slide + 1)
        line = Line(pointer(here), (number, CURSOR if here else PLAIN))
        kind = deck[place].scene.view.title() if deck[place].text is None else "Text"
        line.at(_VIEW_COLUMN, kind).at(_TITLE_COLUMN)
        if step == 0 and deck.slides[slide].title:
            line.add(f"{deck.slides[slide].title}  ", STRONG)
        if deck[place].poll:
            line.add("[poll] ")
        line.add(" ".join(_words(deck[place]).split()))
        return ClickableLine(line.cropped(width)).on_click(partial(self._click, place))
