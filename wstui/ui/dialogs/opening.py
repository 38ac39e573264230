"""The keys o and i: opening a file, an example or a string, with a preview of how it is read."""

from collections.abc import Sequence
from functools import partial
from pathlib import Path

from wstui.policies.names import names_a_file
from wstui.readers.bundled import examples
from wstui.readers.options import DEFAULTS, ReadOptions
from wstui.readers.sources import classify_without_files
from wstui.render.layout import rule
from wstui.render.line import Line, padded, wrap
from wstui.render.theme import BAD, FAINT, PLAIN, STRONG
from wstui.state.cache import Pending
from wstui.state.scene import Source
from wstui.ui.commands import Command
from wstui.ui.dialogs.fields import ReadingFields
from wstui.ui.dialogs.picker import Choice, Picker
from wstui.ui.files import LECTURE, Files
from wstui.ui.session import Session
from wstui.ui.slides.presenter import Presenter, loading, present
from wstui.ui.widgets.text_input import TextInput
from wstui.util.errors import InputError
from wstui.util.text import sentence
from wstui.views.actions import SourceWanted

_ABOUT_THE_LECTURE = "A deck of slides for a 50-minute lecture on the paper"
_ABOUT_A_POLICY = (
    "A Python file. Opening it runs it as a policy of your own, so open only a file that you "
    "trust. It is run again whenever you save it."
)
# The rows above the preview when the list is shortest, and the footer.
_LEAST_LIST = 6
_MIN_PREVIEW_ROWS = 6
_MAX_REMARK_ROWS = 4
_OPEN = SourceWanted("Open", lambda scene, cache, source: cache.opened(scene, source))


def open_source(session: Session, text: str = "") -> None:
    session.push(OpenDialog(session, _OPEN, text))


def show_reading(session: Session) -> None:
    """The same dialog, on what is open, so that a wrong reading can be put right."""
    source = session.scene.source
    if source.kind in ("bundled", "text"):
        session.push(OpenDialog(session, _OPEN, source.value, source.options))
    elif session.files and source in session.files.origins:
        session.push(OpenDialog(session, _OPEN, str(session.files.origins[source]), source.options))
    else:
        session.introduce(source)


class OpenDialog(Picker):
    """`wanted` says what becomes of the source that is chosen."""

    def __init__(
        self,
        session: Session,
        wanted: SourceWanted,
        text: str = "",
        options: ReadOptions = DEFAULTS,
    ) -> None:
        bundled = [self._choice(example.name, example.title) for example in examples()]
        if session.files and wanted is _OPEN:
            bundled.append(self._choice(LECTURE, _ABOUT_THE_LECTURE))
        what = "an example, a file" if session.files else "an example"
        super().__init__(session, f"{wanted.title} {what} or a string", bundled)
        self._put = wanted.put
        self._takes_decks = wanted is _OPEN
        self.box = TextInput(text)
        self.box.selected = False
        self._fields = ReadingFields(options)
        # What the disk said about the box's text, so that it is not asked at every frame.
        self._looked_up: str | None = None
        self._typed = ""
        self._paths: list[str] = []

    def _choice(self, name: str, about: str = "") -> Choice:
        return Choice(name, about, partial(self._open, name))

    def _look_up(self) -> None:
        text = self.box.text.strip()
        if text == self._looked_up:
            return
        self._looked_up = self._typed = text
        if files := self.session.files:
            # A terminal may type a dropped file's path, quotes and all, rather than paste it.
            self._typed = files.dragged_path(text) or text
            self._paths = files.starting_with(self._typed)

    def matches(self) -> list[Choice]:
        self._look_up()
        named = super().matches() if _could_be_a_name(self._typed) else []
        paths = [self._choice(path) for path in self._paths]
        return sorted([*named, *paths], key=lambda choice: choice.name != self._typed)

    @property
    def _chosen(self) -> str:
        highlighted = self.highlighted
        return highlighted.name if highlighted else self._typed

    def commands(self) -> Sequence[Command]:
        *moving, enter, escape = super().commands()
        if self._fields.focused:
            moving = self._fields.commands()
        return [
            *moving,
            enter,
            Command(("tab",), "next field", partial(self._fields.move, 1), "change the reading"),
            Command(("shift+tab",), "previous field", partial(self._fields.move, -1)),
            escape,
        ]

    @property
    def text_input(self) -> TextInput | None:
        return self._fields.text_input if self._fields.focused else self.box

    def type(self, key: str) -> bool:
        return self._fields.type(key) if self._fields.focused else super().type(key)

    def paste(self, text: str) -> None:
        path = self.session.files.dragged_path(text) if self.session.files else None
        if self._fields.focused:
            self._fields.paste(text)
        elif path and self.session.files and self.session.files.path(path).is_absolute():
            self.box.set(path)
            self.index = 0
        else:
            super().paste(text)

    def enter(self) -> None:
        self._open(self._chosen)

    def _kind(self, text: str) -> str:
        if text == "-":
            raise InputError("Standard input can be read only from the command line.")
        return self.session.files.kind(text) if self.session.files else classify_without_files(text)

    def _source(self, text: str) -> Source:
        options = self._fields.options
        if self._kind(text) == "bundled":
            return Source("bundled", text, options=options)
        return Source("text", text, options=options)

    def _open(self, text: str) -> None:
        files = self.session.files
        if files and self._is_policy(text):
            self._open_policy(files, text)
        elif deck := self._deck(text):
            self.session.start("Opening the deck", loading(self.session, deck), self._present)
        elif lesson := self._lesson(text):
            from wstui.ui.course.contents import take_file

            take_file(self.session, lesson)
            self.close()
        elif not files or self._kind(text) != "file":
            self._show(self._source(text))
        elif files.is_folder(text):
            self.box.set(files.inside(text))
            self.index = 0
        else:
            work = files.load(files.path(text), self._fields.options)
            self.session.start(f"Reading {text}", work, self._show)

    def _is_policy(self, text: str) -> bool:
        return self.session.files is not None and self._takes_decks and names_a_file(text)

    def _open_policy(self, files: Files, text: str) -> None:
        from wstui.policies.own.source import PolicySource
        from wstui.ui.policy_file import open_policy_file

        open_policy_file(self.session, PolicySource.read(str(files.path(text))))
        self.close()

    def _deck(self, text: str) -> Path | None:
        files = self.session.files
        return files.deck_named(text) if files and self._takes_decks else None

    def _lesson(self, text: str) -> Path | None:
        files = self.session.files
        return files.lesson_named(text) if files and self._takes_decks else None

    def _present(self, presenter: Presenter) -> None:
        self.close()
        present(presenter)

    def _show(self, source: Source) -> None:
        self.session.show(self._put(self.session.scene, self.session.cache, source))
        self.session.introduce(source)
        self.close()

    def no_match_line(self) -> Line:
        return Line("  No example or file by that name: it will be read as typed.")

    def beneath(self, width: int, height: int) -> list[Line]:
        lines = [rule(width, "How it is read")]
        # Someone who is only browsing the examples has no need of the fields.
        if self.box.text or self._fields.in_use:
            lines += self._fields.lines(width)
        most = height - len(lines) - _LEAST_LIST
        # The preview takes the rows that the list does not need.
        rows = max(_MIN_PREVIEW_ROWS, height // 4, min(most, most + 2 - len(self.matches())))
        try:
            preview = self._preview(width, most)
        except InputError as error:
            preview = wrap(width, (sentence(str(error)), BAD))
        except Pending:
            preview = [Line("Reading…")]
        return [*lines, *padded(preview, rows)[:rows]]

    def _preview(self, width: int, rows: int) -> list[Line]:
        text = self._chosen
        files = self.session.files
        if self._is_policy(text):
            return wrap(width, _ABOUT_A_POLICY)
        if self._deck(text):
            return [Line("A deck of slides. PgDn and PgUp move through it.")]
        if self._lesson(text):
            return [Line("A lesson. Press enter to take it.")]
        if not files or self._kind(text) != "file":
            return self._preview_of_string(text, width)
        if files.is_folder(text):
            return [Line("A folder: press enter to look inside.")]
        return self._preview_of_file(files, files.path(text), width, rows)

    def _preview_of_string(self, text: str, width: int) -> list[Line]:
        result = self.session.cache.read_result(self._source(text))
        trace = result.trace
        start = " ".join(trace.labels[page] for page in trace.references[: width // 2])
        remarks = " ".join([*result.notices, trace.note]).strip()
        return [Line((result.summary, STRONG)), Line(start).cropped(width), *wrap(width, remarks)]

    def _preview_of_file(self, files: Files, path: Path, width: int, rows: int) -> list[Line]:
        """What was found out about the file, then its first lines, each with what it means."""
        options = self._fields.options
        preview = self.session.cache.get("Reading", files.preview, path, options, rows - 1, self)
        facts = []
        if preview.format:
            facts.append(f"layout {preview.format}")
        if preview.page_size:
            facts.append(f"pages of {preview.page_size:,} bytes")
        if preview.columns:
            facts.append(f"columns: {' '.join(preview.columns)}")
        lines = [Line((", ".join(facts), STRONG)).cropped(width)] if facts else []
        remark = preview.error or " ".join(preview.notices)
        if " --" in remark:
            remark += " Press tab to set that here."
        if remark:
            lines += wrap(width, (remark, BAD if preview.error else PLAIN))[:_MAX_REMARK_ROWS]
        longest = max((Line(raw).width for raw, _ in preview.lines), default=0)
        column = min(width * 2 // 3, longest)
        for raw, meaning in preview.lines:
            arrow = " → " if meaning else ""
            line = Line(raw).cropped(column).at(column, (arrow, FAINT), meaning)
            lines.append(line.cropped(width))
        return lines


def _could_be_a_name(text: str) -> bool:
    """Digits, or single letters with spaces between, are a string, whatever titles hold them."""
    if text and not any(character.isalpha() for character in text):
        return False
    return all(len(word) > 1 for word in text.split()[1:])
