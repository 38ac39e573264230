"""Opening a file, an example or a typed string, with a preview of how it will be read."""

from collections.abc import Sequence
from functools import partial
from pathlib import Path

from wstui.readers.bundled import examples
from wstui.readers.options import DEFAULTS, ReadOptions
from wstui.readers.sources import classify_without_files
from wstui.render.layout import rule
from wstui.render.line import Line, padded, wrap
from wstui.render.theme import BAD, FAINT, PLAIN, STRONG
from wstui.state.cache import Pending
from wstui.state.scene import Source
from wstui.ui.dialogs.fields import ReadingFields
from wstui.ui.dialogs.picker import Choice, Picker
from wstui.ui.files import LECTURE
from wstui.ui.overlay import Command
from wstui.ui.session import Session
from wstui.ui.slides.presenter import Presenter, loading, present
from wstui.util.errors import InputError
from wstui.util.text import sentence
from wstui.views.base import SourceWanted

_LECTURE = "A deck of slides for a 50-minute lecture on the paper"
# The rows above the preview when the list is shortest, and the footer.
_LEAST_LIST = 6
_OPEN = SourceWanted("Open", lambda scene, cache, source: cache.opened(scene, source))


def open_source(session: Session) -> None:
    session.push(Opener(session, _OPEN))


def show_reading(session: Session) -> None:
    """The same dialog, on what is open, so that a wrong reading can be put right."""
    source = session.scene.source
    if source.kind in ("bundled", "text"):
        session.push(Opener(session, _OPEN, source.value, source.options))
    elif session.files and source in session.files.origins:
        session.push(Opener(session, _OPEN, str(session.files.origins[source]), source.options))
    else:
        session.introduce(source)


class Opener(Picker):
    def __init__(
        self,
        session: Session,
        wanted: SourceWanted,
        text: str = "",
        options: ReadOptions = DEFAULTS,
    ) -> None:
        bundled = [Choice(e.name, e.title, partial(self._open, e.name)) for e in examples()]
        if session.files and wanted is _OPEN:
            bundled.append(Choice(LECTURE, _LECTURE, partial(self._open, LECTURE)))
        what = "an example, a file" if session.files else "an example"
        super().__init__(session, f"{wanted.title} {what} or a string", bundled)
        self._put, self._takes_decks = wanted.put, wanted is _OPEN
        self.box.set(text)
        self._fields = ReadingFields(options)
        self._paths: tuple[str, list[str]] | None = None

    def matches(self) -> list[Choice]:
        text, files = self.box.text.strip(), self.session.files
        if files and (self._paths is None or self._paths[0] != text):
            self._paths = (text, files.starting_with(text))
        paths = [Choice(p, "", partial(self._open, p)) for p in (self._paths or ("", []))[1]]
        # Digits and spaces are a string, whatever titles they may occur in.
        named = super().matches() if not text or any(map(str.isalpha, text)) else []
        named = [c for c in named if all(len(word) > 1 for word in text.split()[1:])]
        return sorted([*named, *paths], key=lambda choice: choice.name != text)

    @property
    def _chosen(self) -> str:
        return self.highlighted.name if self.highlighted else self.box.text.strip()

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

    def type(self, key: str) -> bool:
        return self._fields.type(key) if self._fields.focused else super().type(key)

    def paste(self, text: str) -> None:
        (self._fields.paste if self._fields.focused else super().paste)(text)

    def enter(self) -> None:
        self._open(self._chosen)

    def _kind(self, text: str) -> str:
        if text == "-":
            raise InputError("Standard input can be read only from the command line.")
        return self.session.files.kind(text) if self.session.files else classify_without_files(text)

    def _source(self, text: str) -> Source:
        kind, options = self._kind(text), self._fields.options
        return Source("bundled" if kind == "bundled" else "text", text, options=options)

    def _open(self, text: str) -> None:
        files = self.session.files
        if deck := self._deck(text):
            self.session.start("Opening the deck", loading(self.session, deck), self._present)
        elif not files or self._kind(text) != "file":
            self._show(self._source(text))
        elif files.is_folder(text):
            self.box.set(text.rstrip("/") + "/")
            self.index = 0
        else:
            work = files.load(files.path(text), self._fields.options)
            self.session.start(f"Reading {text}", work, self._show)

    def _deck(self, text: str) -> Path | None:
        return (
            self.session.files.deck_named(text)
            if self.session.files and self._takes_decks
            else None
        )

    def _present(self, presenter: Presenter) -> None:
        self.close()
        present(presenter)

    def _show(self, source: Source) -> None:
        self.session.show(self._put(self.session.scene, self.session.cache, source))
        self.session.introduce(source)
        self.close()

    def nothing(self) -> Line:
        return Line("  No example or file by that name: it will be read as typed.")

    def beneath(self, width: int, height: int) -> list[Line]:
        lines = [rule(width, "How it is read"), *self._fields.lines(width)]
        most = height - len(lines) - _LEAST_LIST
        # The preview takes the rows that the list does not need.
        rows = max(6, height // 4, min(most, most + 2 - len(self.matches())))
        try:
            preview = self._preview(width, most)
        except InputError as error:
            preview = wrap(width, (sentence(str(error)), BAD))
        except Pending:
            preview = [Line("Reading…")]
        return [*lines, *padded(preview, rows)[:rows]]

    def _preview(self, width: int, rows: int) -> list[Line]:
        text, files, cache = self._chosen, self.session.files, self.session.cache
        if self._deck(text):
            return [Line("A deck of slides. PgDn and PgUp move through it.")]
        if not files or self._kind(text) != "file":
            reading = cache.read_result(self._source(text))
            trace = reading.trace
            start = " ".join(trace.labels[page] for page in trace.references[: width // 2])
            lines = [Line((reading.summary, STRONG)), Line(start).cropped(width)]
            return [*lines, *wrap(width, " ".join([*reading.notices, trace.note]).strip())]
        if files.is_folder(text):
            return [Line("A folder: press enter to look inside.")]
        arguments = (files.path(text), self._fields.options, rows - 1, self)
        preview = cache.get("Reading", files.preview, *arguments)
        facts = [f"layout {preview.format}"] if preview.format else []
        facts += [f"pages of {preview.page_size:,} bytes"] if preview.page_size else []
        facts += [f"columns: {' '.join(preview.columns)}"] if preview.columns else []
        heading = [Line((", ".join(facts), STRONG)).cropped(width)] if facts else []
        if remark := preview.error or " ".join(preview.notices):
            remark += " Press tab to set that here." * (" --" in remark)
            heading += wrap(width, (remark, BAD if preview.error else PLAIN))[:4]
        column = min(width * 2 // 3, max((Line(raw).width for raw, _ in preview.lines), default=0))
        return heading + [
            Line(raw).cropped(column).at(column, (" → " * bool(how), FAINT), how).cropped(width)
            for raw, how in preview.lines
        ]
