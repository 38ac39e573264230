"""The one widget: it shows lines, and resends only the rows that change."""

from rich.segment import Segment
from textual.geometry import Region
from textual.strip import Strip
from textual.widget import Widget

from wstui.render.line import Line
from wstui.render.theme import PLAIN


class LinesWidget(Widget, inherit_css=False):
    ALLOW_SELECT = False
    DEFAULT_CSS = "LinesWidget { width: 100%; height: 100%; }"

    def __init__(self) -> None:
        super().__init__()
        self.lines: list[Line] = []

    def show(self, lines: list[Line]) -> None:
        before = self.lines
        self.lines = lines
        if len(before) != len(lines):
            self.refresh()
            return
        changed = [
            Region(0, y, max(old.width, new.width), 1)
            for y, (old, new) in enumerate(zip(before, lines, strict=True))
            if old != new
        ]
        if changed:
            self.refresh(*changed)

    def render_lines(self, crop: Region) -> list[Strip]:
        # Skipping the styles cache spares each run a colour code for the default background.
        _, background = self.background_colors
        strips = [self.render_line(y).crop(*crop.column_span) for y in crop.line_range]
        for line_filter in self.app.get_line_filters():
            strips = [strip.apply_filter(line_filter, background) for strip in strips]
        return strips

    def render_line(self, y: int) -> Strip:
        line = self.lines[y] if y < len(self.lines) else Line()
        padding = max(0, self.size.width - line.width)
        return Strip([*line.segments, Segment(" " * padding, PLAIN)], line.width + padding)
