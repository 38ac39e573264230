"""The reading flags, as a row of fields in the open dialog."""

from functools import partial

from wstui.readers.options import ReadOptions, input_formats, parse_page_size
from wstui.render.line import Line
from wstui.render.theme import CURSOR, STRONG
from wstui.ui.overlay import Command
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
}
_CHOICES = {"input_format": ("", *input_formats()), "only": ("", "data", "instructions")}


class ReadingFields:
    def __init__(self, options: ReadOptions) -> None:
        self._boxes = {name: TextInput(str(getattr(options, name) or "")) for name in _FIELDS}
        self.focused = ""

    @property
    def options(self) -> ReadOptions:
        text = {name: box.text.strip() for name, box in self._boxes.items()}
        return ReadOptions(
            input_format=text["input_format"] or None,
            column=text["column"] or None,
            page_size=parse_page_size(text["page_size"]) if text["page_size"] else None,
            only=text["only"] or None,
            skip=parse_int("skip", text["skip"] or "0", 0),
            limit=parse_int("limit", text["limit"]) if text["limit"] else None,
            history=text["history"] or None,
        )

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
        box, choices = self._boxes[self.focused], _CHOICES[self.focused]
        index = choices.index(box.text) + direction if box.text in choices else 0
        box.set(choices[index % len(choices)])

    def type(self, key: str) -> bool:
        return self._boxes[self.focused].press(key)

    def paste(self, text: str) -> None:
        self._boxes[self.focused].insert(text)

    def lines(self, width: int) -> list[Line]:
        lines = [Line()]
        for name, (label, empty) in _FIELDS.items():
            box = self._boxes[name]
            if name != self.focused:
                value = Line((box.text or empty, STRONG)).cropped(20)
            elif name in _CHOICES or not box.text:
                value = Line((box.text or empty, CURSOR)).cropped(20)
            else:
                value = box.line(22)
            field = Line(f"{label} [", value, "]  ")
            if lines[-1].width + field.width > width:
                lines.append(Line())
            lines[-1].extend(field)
        return lines
