"""A whole screen as an SVG picture that fetches nothing. rich draws it."""

import io
import re
from collections.abc import Sequence

from rich.console import Console
from rich.segment import Segment, Segments
from rich.terminal_theme import TerminalTheme

from wstui.render.line import Line

_COLOURS = "000000 cd3131 0dbc79 e5e510 2472c8 bc3fbc 11a8cd e5e5e5"
_BRIGHT = "767676 f14c4c 23d18b f5f543 3b8eea d670d6 29b8db ffffff"
# rich's own template draws a window around the screen, and loads a font from the web.
_TEMPLATE = """\
<svg xmlns="http://www.w3.org/2000/svg" xml:space="preserve" \
viewBox="-10 -10 {terminal_width} {terminal_height}">
<style>
.{unique_id}-matrix {{ font: {char_height}px "DejaVu Sans Mono", Menlo, Consolas, monospace }}
{styles}
</style>
<rect x="-10" y="-10" width="100%" height="100%" fill="#141414"/>
{backgrounds}
<g class="{unique_id}-matrix">{matrix}</g>
</svg>
"""
_MARGIN = 10


def screen_as_svg(lines: Sequence[Line], width: int, name: str) -> str:
    """`name` keeps this picture's styles apart from those of others in the same page."""
    console = Console(file=io.StringIO(), width=width, record=True, legacy_windows=False)
    for line in lines:
        console.print(Segments([*line.segments, Segment.line()]))
    theme = TerminalTheme((20, 20, 20), (212, 212, 212), _palette(_COLOURS), _palette(_BRIGHT))
    svg = console.export_svg(theme=theme, unique_id=name, code_format=_TEMPLATE)
    svg = re.sub(r' clip-path="[^"]*"', "", svg)
    return re.sub(r'(?<=viewBox="-10 -10 )[^"]*', _with_margins, svg, count=1)


def _with_margins(size: re.Match[str]) -> str:
    return " ".join(f"{float(length) + 2 * _MARGIN:.0f}" for length in size[0].split())


def _palette(colours: str) -> list[tuple[int, int, int]]:
    return [(red, green, blue) for red, green, blue in map(bytes.fromhex, colours.split())]
