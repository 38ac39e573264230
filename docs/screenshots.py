"""Remakes the pictures in docs/images from the app's own frames: `python docs/screenshots.py`."""

import io
import re
from pathlib import Path

from rich.console import Console
from rich.segment import Segment, Segments
from rich.terminal_theme import TerminalTheme

from wstui.state.cache import ResultCache
from wstui.state.scene import Scene, Source
from wstui.ui.keymap import new_session

# For each picture: the source, then keys, with a number for so many beats of play.
PICTURES = {
    "step": ("figure-3", ["right"] * 13),
    "memory": ("figure-3", ["2", "f", 80, "space"]),
    "map": ("quicksort", ["m", "pagedown", "pagedown"]),
}
_COLOURS = "000000 cd3131 0dbc79 e5e510 2472c8 bc3fbc 11a8cd e5e5e5"
_BRIGHT = "767676 f14c4c 23d18b f5f543 3b8eea d670d6 29b8db ffffff"


def picture(name: str, script: list[str | int]) -> str:
    cache = ResultCache()
    session = new_session(cache.opened(Scene(), Source("bundled", name)), cache)
    for step in script:
        for _ in range(step if isinstance(step, int) else 1):
            session.beat() if isinstance(step, int) else session.press(step)
    console = Console(file=io.StringIO(), width=session.size[0], record=True)
    for line in session.frame():
        console.print(Segments([*line.segments, Segment.line()]))
    palettes = [[tuple(bytes.fromhex(c)) for c in row.split()] for row in (_COLOURS, _BRIGHT)]
    theme = TerminalTheme((20, 20, 20), (212, 212, 212), *palettes)
    svg = console.export_svg(title="wstui", theme=theme, unique_id="wstui")
    # The picture should fetch nothing, so it uses a font that the reader has.
    svg = re.sub(r"\s*@font-face \{.*?\}", "", svg, flags=re.DOTALL)
    svg = svg.replace("<svg ", '<svg xml:space="preserve" ', 1)
    return svg.replace("Fira Code", "DejaVu Sans Mono, Menlo, Consolas")


if __name__ == "__main__":
    for title, (source, keys) in PICTURES.items():
        path = Path(__file__).parent / "images" / f"{title}.svg"
        path.write_text(picture(source, keys), encoding="utf-8")
