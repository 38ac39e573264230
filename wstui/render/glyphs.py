"""What each symbol means, and what replaces it on a terminal that has only ASCII.

Views always draw with the Unicode symbols. Inside `with ascii_only():`, a `Line` replaces them as
text is added, so few views need to know about ASCII at all.
"""

from collections.abc import Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from unicodedata import normalize

from rich.cells import cell_len

# In a grid of pages against time: the page came in, was used again, stayed, or was not there.
ENTERED = "◆"
USED = "o"
KEPT = "─"
ABSENT = "·"
RIGHT = "✓"
WRONG = "x"
# A cell that the reader is asked to fill in.
ASKED = "?"
# A use of the page that is still to come.
SOON = "•"
# Either side of the part of a view that a lesson or a slide points at.
POINT_RIGHT = "▶"
POINT_LEFT = "◀"
# From empty to full: BARS[n] is n eighths high.
BARS = " ▁▂▃▄▅▆▇█"
SHADES = " ░▒▓█"

_SAME_WIDTH = str.maketrans(
    {
        glyph: stand_in
        for glyphs, stand_ins in (
            ("◆·✓●○■□▲▼△◇×•∙", "*.+oO#o^v^%x'."),
            ("─━═╌┄│┃┊┆├┤┬┴┼┌┐└┘╭╮╰╯", "-==--||::||+++++++++++"),
            ("▁▂▃▄▅▆▇█▀▔░▒▓", '_.,-=+*#"":+%'),
            ("¶μ", "$u"),
            ("▏▎▍▌▋▊▉▐▕", "|||####||"),
            ("←→↑↓◀▶‹›…−–—‘’“”", "<>^v<><>~---''\"\""),
        )
        for glyph, stand_in in zip(glyphs, stand_ins, strict=True)
    }
)
_SPELLED_OUT = str.maketrans(
    {"σ": "sd", "Σ": "sum ", "Φ": "Phi", "Δ": "Delta", "τ": "tau", "θ": "theta", "√": "sqrt "}
    | {"λ": "lambda", "ω": "omega"}
    | {"≤": "<=", "≥": ">=", "≠": "!=", "≈": "~", "÷": "/", "½": "1/2", "²": "^2", "±": "+-"}
)
_ARROW_KEYS = str.maketrans({"←": "<-", "→": "->", "↑": "up", "↓": "down"})
_ascii = ContextVar("ascii", default=False)


def to_ascii(text: str) -> str:
    """ASCII of the same width, so that nothing moves."""
    if text.isascii():
        return text
    return "".join(map(_ascii_character, text.translate(_SAME_WIDTH)))


def _ascii_character(character: str) -> str:
    """A letter without its accent, or else a question mark for each cell."""
    if character.isascii():
        return character
    base = normalize("NFKD", character)[0]
    replacement = base if base.isascii() and base.isalnum() else "?"
    return replacement * cell_len(character)


def ascii_text(text: str) -> str:
    """Inside `ascii_only`, text in ASCII with symbols written out, which may make it longer."""
    if text.isascii() or not _ascii.get():
        return text
    return to_ascii(text.translate(_SPELLED_OUT))


def key_names(keys: str) -> str:
    """Keys as they are shown. In ASCII an arrow is written out, since < and v are other keys."""
    return keys.translate(_ARROW_KEYS) if _ascii.get() else keys


def in_ascii() -> bool:
    """Whether drawing is inside `ascii_only`, for a picture that needs other shapes there."""
    return _ascii.get()


@contextmanager
def ascii_only(enabled: bool = True) -> Iterator[None]:
    """Draw for a terminal that has only ASCII."""
    token = _ascii.set(enabled)
    try:
        yield
    finally:
        _ascii.reset(token)
