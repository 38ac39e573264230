"""The reading flags, as fields in the Open dialog.

The dialog draws `lines`, passes on keys and pastes, and reads `options` for the result.
"""

from functools import partial

from wstui.readers.options import ReadOptions, input_formats, make_options
from wstui.render.line import Line
from wstui.render.theme import CURSOR, STRONG
from wstui.ui.commands import Command
from wstui.ui.frame import ClickableLine
from wstui.ui.widgets.text_input import TextInput
from wstui.util.units import parse_int

# For each of ReadOptions' fields: its label, and what it means when left empty.
_FIELDS = {
    "input_format": ("layout", "auto"),
    "column": ("column", "auto"),
    "page_size": ("page size", "auto"),
    "only": ("keep", "all"),
    "skip": ("skip", "0"),
    "limit": ("limit", "none"),
    "history": ("history", "none"),
    "history_pages": ("history pages", "none"),
    "lines": ("lines", "all"),
    "process_column": ("process column", "none"),
    "count_column": ("count column", "none"),
}
_CHOICES = {"input_format": ("", *input_formats()), "only": ("", "data", "instructions")}
_VALUE_WIDTH = 20


class ReadingFields:
    """`focused` is the name of the field that takes keys, or empty if none does."""

    def __init__(self, options: ReadOptions) -> None:
        self._boxes = {name: TextInput(str(getattr(options, name) or "")) for name in _FIELDS}
        self.focused = ""

    @property
    def options(self) -> ReadOptions:
        text = {name: box.text.strip() for name, box in self._boxes.items()}
        values: dict[str, object] = {name: typed or None for name, typed in text.items()}
        if text["skip"]:
            values["skip"] = parse_int("skip", text["skip"], 0)
        if text["limit"]:
            values["limit"] = parse_int("limit", text["limit"])
        return make_options(**values)

    @property
    def in_use(self) -> bool:
        return bool(self.focused) or any(box.text for box in self._boxes.values())

    @property
    def text_input(self) -> TextInput | None:
        """The box that has the focus, unless its value is chosen from a list."""
        return None if self.focused in _CHOICES else self._boxes.get(self.focused)

    def _focus(self, name: str) -> None:
        self.focused = name

    def move(self, direction: int) -> None:
        names = ["", *_FIELDS]
        self.focused = names[(names.index(self.focused) + direction) % len(names)]

    def commands(self) -> list[Command]:
        if self.focused not in _CHOICES:
            return []
        return [
            Command(("left", "up"), "previous value", partial(self._cycle, -1), "choose"),
            Command(("right", "down", "space"), "next value", partial(self._cycle, 1), "choose"),
        ]

    def _cycle(self, direction: int) -> None:
        box = self._boxes[self.focused]
        choices = _CHOICES[self.focused]
        index = choices.index(box.text) + direction if box.text in choices else 0
        box.set(choices[index % len(choices)])

    def type(self, key: str) -> bool:
        return self._boxes[self.focused].press(key)

    def paste(self, text: str) -> None:
        self._boxes[self.focused].insert(text)

    def lines(self, width: int) -> list[Line]:
        rows = [ClickableLine()]
        for name, (label, _) in _FIELDS.items():
            field = Line(f"{label} [", self._value(name), "]")
            if rows[-1].width + field.width > width:
                rows.append(ClickableLine())
            row = rows[-1]
            row.on_click(partial(self._focus, name), row.width, row.width + field.width)
            row.extend(field)
            if row.width + 2 <= width:
                row.extend(Line("  "))
        return list(rows)

    def _value(self, name: str) -> Line:
        box = self._boxes[name]
        _, when_empty = _FIELDS[name]
        if name == self.focused and box.text and name not in _CHOICES:
            return box.line(_VALUE_WIDTH + 2)
        style = CURSOR if name == self.focused else STRONG
        return Line((box.text or when_empty, style)).cropped(_VALUE_WIDTH)
