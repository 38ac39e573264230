"""The pieces that SVG tables and charts are made of. Each function returns markup.

Make elements with `text`, `rule` and `element`, and pass them to `document`. Lengths are in pixels,
and y grows downwards.
"""

import html
from collections.abc import Iterable
from math import ceil

from rich.cells import cell_len

from wstui.render.glyphs import ascii_text
from wstui.render.line import wrap
from wstui.util.text import printable

PAGE_WIDTH = 720
MARGIN = 16
# In the widest font that is likely to be used.
DIGIT_WIDTH = 8.4
_FONT_SIZE = 13
_MIDDLE_TO_BASELINE = 4.5
_WIDE_LETTERS = "MWmw@%"
# How much wider than a digit those are, in digits.
_WIDE_LETTER_EXTRA = 0.55


def escape(words: str) -> str:
    """Text that is safe in any XML element or attribute, in ASCII."""
    return html.escape(printable(words)).encode("ascii", "xmlcharrefreplace").decode()


def element(tag: str, content: str | None = None, **attributes: str | float) -> str:
    """One element. Its content is markup, and `stroke_width` stands for `stroke-width`."""
    listed = "".join([_attribute(name, value) for name, value in attributes.items()])
    if content is None:
        return f"<{tag}{listed}/>"
    return f"<{tag}{listed}>{content}</{tag}>"


def _attribute(name: str, value: str | float) -> str:
    if not isinstance(value, str):
        value = round(value, 2)
    return f' {name.replace("_", "-")}="{value}"'


def text(x: float, y: float, words: str, anchor: str = "start", **style: str | float) -> str:
    """Words whose middle is level with y. `anchor` says if x is their start, middle or end."""
    if not words:
        return ""
    if anchor != "start":
        style["text_anchor"] = anchor
    return element("text", escape(words), x=x, y=y + _MIDDLE_TO_BASELINE, **style)


def rule(x1: float, y1: float, x2: float, y2: float, **style: str | float) -> str:
    """A straight line, black unless a `stroke` is given."""
    return element("line", None, x1=x1, y1=y1, x2=x2, y2=y2, **{"stroke": "black", **style})


def text_width(words: str) -> float:
    """A generous guess, since the reader's fonts decide."""
    words = ascii_text(printable(words))
    wide_letters = sum(map(words.count, _WIDE_LETTERS))
    return DIGIT_WIDTH * (cell_len(words) + _WIDE_LETTER_EXTRA * wide_letters)


def wrapped(words: str, width: float) -> list[str]:
    """The lines of a paragraph. SVG does not wrap text itself."""
    if not words:
        return []
    return [line.text for line in wrap(int(width / DIGIT_WIDTH), words)]


def document(title: str, width: float, height: float, elements: Iterable[str]) -> str:
    """A whole file, with the elements on a white background."""
    width = ceil(width)
    height = ceil(height)
    background = element("rect", width=width, height=height, fill="white")
    body = "\n".join(["", element("title", escape(title)), background, *filter(None, elements), ""])
    svg = element(
        "svg",
        body,
        xmlns="http://www.w3.org/2000/svg",
        width=width,
        height=height,
        viewBox=f"0 0 {width} {height}",
        font_family="Helvetica, Arial, sans-serif",
        font_size=_FONT_SIZE,
        **{"xml:space": "preserve"},
    )
    return svg + "\n"
