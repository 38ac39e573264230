"""What each glyph means, and what stands in for it on a terminal that has only ASCII."""

from collections.abc import Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from unicodedata import normalize

from rich.cells import cell_len

ENTERED = "◆"
USED = "o"
KEPT = "─"
ABSENT = "·"
RIGHT = "✓"
WRONG = "x"
ASKED = "?"
SOON = "•"
BARS = " ▁▂▃▄▅▆▇█"
SHADES = " ░▒▓█"

_ONE_CELL = str.maketrans(
    {
        glyph: stand_in
        for glyphs, stand_ins in (
            ("◆·✓●○■□▲▼△◇×•∙", "*.+oO#o^v^%x'."),
            ("─━═╌┄│┃┊┆├┤┬┴┼┌┐└┘╭╮╰╯", "-==--||::||+++++++++++"),
            ("▁▂▃▄▅▆▇█▀▔░▒▓", '_.,-=+*#"":+%'),
            ("¶", "$"),
            ("▏▎▍▌▋▊▉▐▕", "|||####||"),
            ("←→↑↓◀▶‹›…−–—‘’“”", "<>^v<><>~---''\"\""),
        )
        for glyph, stand_in in zip(glyphs, stand_ins, strict=True)
    }
)
_SPELLED = str.maketrans(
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
    return "".join(map(_stand_in, text.translate(_ONE_CELL)))


def _stand_in(character: str) -> str:
    if character.isascii():
        return character
    base = normalize("NFKD", character)[0]
    return (base if base.isascii() and base.isalnum() else "?") * cell_len(character)


def ascii_text(text: str) -> str:
    """Inside `ascii_only`, text in ASCII with symbols written out, which may make it longer."""
    return to_ascii(text.translate(_SPELLED)) if _ascii.get() and not text.isascii() else text


def key_names(keys: str) -> str:
    """Keys as they are shown. An arrow's usual stand-in, such as < or v, is another key."""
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
