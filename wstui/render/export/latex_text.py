"""Any text as LaTeX that prints it: `escape("σ ≤ 5%")`. The result is ASCII, and runs no command.

It needs only pdflatex with the package amssymb.
"""

from functools import lru_cache
from unicodedata import normalize

from wstui.util.text import printable

# fmt: off
_GREEK = {
    "α": r"\alpha", "β": r"\beta", "γ": r"\gamma", "δ": r"\delta", "ε": r"\varepsilon",
    "ζ": r"\zeta", "η": r"\eta", "θ": r"\theta", "ι": r"\iota", "κ": r"\kappa", "λ": r"\lambda",
    "μ": r"\mu", "ν": r"\nu", "ξ": r"\xi", "π": r"\pi", "ρ": r"\rho", "σ": r"\sigma", "τ": r"\tau",
    "υ": r"\upsilon", "φ": r"\varphi", "χ": r"\chi", "ψ": r"\psi", "ω": r"\omega",
    "Γ": r"\Gamma", "Δ": r"\Delta", "Θ": r"\Theta", "Λ": r"\Lambda", "Ξ": r"\Xi", "Π": r"\Pi",
    "Σ": r"\Sigma", "Φ": r"\Phi", "Ψ": r"\Psi", "Ω": r"\Omega",
}
_SHAPES = {
    "◆": r"\blacklozenge", "◇": r"\lozenge", "●": r"\bullet", "○": r"\circ", "■": r"\blacksquare",
    "□": r"\square", "▲": r"\blacktriangle", "▼": r"\blacktriangledown", "△": r"\triangle",
    "◀": r"\blacktriangleleft", "▶": r"\blacktriangleright", "·": r"\cdot", "•": r"\bullet",
    "∙": r"\bullet", "✓": r"\checkmark", "←": r"\leftarrow", "→": r"\rightarrow",
    "↑": r"\uparrow", "↓": r"\downarrow", "│": "|", "┃": "|", "†": r"\dagger",
}
_MATH_SIGNS = {
    "×": r"\times", "÷": r"\div", "±": r"\pm", "−": "-", "≤": r"\leq", "≥": r"\geq", "≠": r"\neq",
    "≈": r"\approx", "∞": r"\infty", "∈": r"\in", "∉": r"\notin", "∪": r"\cup", "∩": r"\cap",
    "⊂": r"\subset", "⊆": r"\subseteq", "∅": r"\emptyset", "√": r"\surd", "°": r"^\circ",
    "½": r"\frac{1}{2}", "²": "^2", "³": "^3", "‹": r"\langle", "›": r"\rangle",
    "<": "<", ">": ">", "|": "|", "{": r"\{", "}": r"\}", "\\": r"\backslash",
}
_LETTERS = {
    "ß": r"\ss{}", "ø": r"\o{}", "Ø": r"\O{}", "æ": r"\ae{}", "Æ": r"\AE{}", "œ": r"\oe{}",
    "ł": r"\l{}", "Ł": r"\L{}",
}
# The empty braces keep neighbours from joining into longer dashes or double quotes.
_PUNCTUATION = {
    "-": "-{}", "–": "--{}", "—": "---{}", "…": r"\ldots{}", "'": "'{}", "`": r"\`{}",
    "‘": "{}`{}", "’": "'{}", "“": "``{}", "”": "''{}",
}
# Each of Unicode's combining accents, and the LaTeX command that draws it.
_ACCENTS = {
    "\u0300": "`", "\u0301": "'", "\u0302": "^", "\u0303": "~", "\u0304": "=", "\u0306": "u",
    "\u0307": ".", "\u0308": '"', "\u030a": "r", "\u030b": "H", "\u030c": "v", "\u0327": "c",
}
# fmt: on
_SUBSCRIPTS = {subscript: f"_{digit}" for digit, subscript in enumerate("₀₁₂₃₄₅₆₇₈₉")}
_MATH = _GREEK | _SHAPES | _MATH_SIGNS | _SUBSCRIPTS

SYMBOLS = {
    **{glyph: "${" + command + "}$" for glyph, command in _MATH.items()},
    **{special: "\\" + special for special in "#%&_"},
    # The default text font lacks these or curls them; the typewriter font has them as typed.
    **{special: rf"{{\ttfamily\char{ord(special)}}}" for special in '$"^~'},
    # Without braces these could be taken as an option of the command before them.
    **{special: "{" + special + "}" for special in "[]*"},
    **_LETTERS,
    **_PUNCTUATION,
    "─": r"\rule[.5ex]{.9em}{.6pt}",
    "├": r"$\vdash$",
    "┤": r"$\dashv$",
}


def escape(text: str) -> str:
    """Text that prints as itself. A character that LaTeX lacks prints as its code: [U+9875]."""
    characters = normalize("NFC", printable(text))
    escaped = "".join(map(_escape_character, characters))
    # LaTeX would print two spaces as one.
    return escaped.replace("  ", r" \ ")


def prints_as_code(character: str) -> bool:
    return "[U+" in _escape_character(character)


@lru_cache(maxsize=1024)
def _escape_character(character: str) -> str:
    if character in SYMBOLS:
        return SYMBOLS[character]
    if character.isascii():
        return character
    parts = normalize("NFD", character)
    letter = parts[0]
    accent = parts[1:]
    if letter.isascii() and letter.isalpha() and accent in _ACCENTS:
        if letter == "i":
            letter = r"\i"  # the accent takes the place of the dot
        return f"\\{_ACCENTS[accent]}{{{letter}}}"
    return rf"{{\scriptsize[U+{ord(character):04X}]}}\allowbreak{{}}"
