"""Tables as LaTeX that plain pdflatex compiles with only its base packages. The output is ASCII."""

from collections.abc import Sequence
from functools import lru_cache
from unicodedata import normalize

from wstui.render.table import Column, Table, blocks, columns_of
from wstui.util.text import printable

_PREAMBLE = r"""\documentclass[11pt,a4paper]{article}
\usepackage[margin=2cm]{geometry}
\usepackage{amssymb,array,longtable}
\setlength{\parindent}{0pt}
\setlength{\parskip}{6pt}
\setlength{\emergencystretch}{3em}
"""
# In points: the width of the text, of a digit, and of the space on each side of a cell.
_PAGE, _DIGIT, _MARGIN, _NARROW_MARGIN = 483, 5.5, 6, 2
# A column wider than this is set as a paragraph.
_WIDEST = 250
_MOST_ROWS_KEPT_TOGETHER = 25

_MATH = dict(
    zip(
        "◆◇●○■□▲▼△◀▶·•∙✓×÷±−≤≥≠≈∞∈∉∪∩⊂⊆∅←→↑↓√│┃†°",
        r"""\blacklozenge \lozenge \bullet \circ \blacksquare \square \blacktriangle
        \blacktriangledown \triangle \blacktriangleleft \blacktriangleright \cdot \bullet \bullet
        \checkmark \times \div \pm - \leq \geq \neq \approx \infty \in \notin \cup \cap \subset
        \subseteq \emptyset \leftarrow \rightarrow \uparrow \downarrow \surd | | \dagger
        ^\circ""".split(),  # noqa: SIM905
        strict=True,
    )
) | dict(
    zip(
        "αβγδεζηθικλμνξπρστυφχψωΓΔΘΛΞΠΣΦΨΩ",
        r"""\alpha \beta \gamma \delta \varepsilon \zeta \eta \theta \iota \kappa \lambda \mu \nu
        \xi \pi \rho \sigma \tau \upsilon \varphi \chi \psi \omega \Gamma \Delta \Theta \Lambda
        \Xi \Pi \Sigma \Phi \Psi \Omega""".split(),  # noqa: SIM905
        strict=True,
    )
)
_MATH |= {"½": r"\frac{1}{2}", "²": "^2", "³": "^3", "‹": r"\langle", "›": r"\rangle"}
_MATH |= {"<": "<", ">": ">", "|": "|", "{": r"\{", "}": r"\}", "\\": r"\backslash"}
_MATH |= {chr(ord("₀") + digit): f"_{digit}" for digit in range(10)}
_SYMBOLS = (
    {glyph: f"${{{command}}}$" for glyph, command in _MATH.items()}
    | {special: "\\" + special for special in "#%&_"}
    # The default text font lacks these or curls them; the typewriter font has them as typed.
    | {special: rf"{{\ttfamily\char{ord(special)}}}" for special in '$"^~'}
    # Braces keep these from joining into dashes or quotes, or being taken as a command's option.
    | {special: f"{{{special}}}" for special in "[]*"}
    | {"-": "-{}", "'": "'{}", "`": r"\`{}", "–": "--{}", "—": "---{}", "…": r"\ldots{}"}
    | {"‘": "{}`{}", "’": "'{}", "“": "``{}", "”": "''{}", "ß": r"\ss{}", "ø": r"\o{}"}
    | {"Ø": r"\O{}", "æ": r"\ae{}", "Æ": r"\AE{}", "œ": r"\oe{}", "ł": r"\l{}", "Ł": r"\L{}"}
    | {"─": r"\rule[.5ex]{.9em}{.6pt}", "├": r"$\vdash$", "┤": r"$\dashv$"}
)
_ACCENTS = dict(
    zip(
        "\u0300\u0301\u0302\u0303\u0304\u0306\u0307\u0308\u030a\u030b\u030c\u0327",
        "`'^~=u.\"rHvc",
        strict=True,
    )
)


def escape(text: str) -> str:
    """Text that prints as itself. A character that LaTeX lacks prints as its code: [U+9875]."""
    return "".join(map(_character, normalize("NFC", printable(text)))).replace("  ", r" \ ")


@lru_cache(maxsize=1024)
def _character(character: str) -> str:
    if character in _SYMBOLS or character.isascii():
        return _SYMBOLS.get(character, character)
    parts = normalize("NFD", character)
    base, accent = parts[0], parts[1:]
    if base.isascii() and base.isalpha() and accent in _ACCENTS:
        letter = r"\i" if base == "i" else base
        return f"\\{_ACCENTS[accent]}{{{letter}}}"
    return rf"{{\scriptsize[U+{ord(character):04X}]}}\allowbreak{{}}"


def document(body: str) -> str:
    """A whole document around LaTeX that is already escaped."""
    return f"{_PREAMBLE}\\begin{{document}}\n{body.strip()}\n\\end{{document}}\n"


def write_table(table: Table) -> str:
    return document(fragment(table))


def fragment(table: Table) -> str:
    """A table with its title and notes, for the body of `document`. It may run over pages."""
    columns = columns_of(table)
    widths = [min(_WIDEST, max(map(_points, column.texts))) for column in columns]
    pairs = list(zip(columns, widths, strict=True))
    even = max([2.2 * _DIGIT, *(width for column, width in pairs if column.narrow)])
    boxed = table.has_blanks
    specs = [_spec(column, even if column.narrow else width, boxed) for column, width in pairs]
    spans = [even + 2 * _NARROW_MARGIN if c.narrow else width + 2 * _MARGIN for c, width in pairs]
    rules = range(len(table.rows)) if boxed else set(table.rules)
    parts = (
        [rf"\par\medskip\textbf{{{escape(table.title)}}}\par\nopagebreak"] if table.title else []
    )
    for block in blocks(table, spans, _PAGE) if columns else []:
        spec = "".join(specs[index] for index in block).replace("||", "|")
        rows = zip(*(columns[index].texts for index in block), strict=True)
        head, *body = [" & ".join(map(escape, row)) + r" \\" for row in rows]
        body = [r"\hline " * (n > 0 and n in rules) + row for n, row in enumerate(body)]
        parts.append(_tabular(spec, head, body, boxed))
    return "\n".join([*parts, *(escape(note) + r"\par" for note in table.notes)]) + "\n"


def _points(text: str) -> float:
    """A generous guess at the width of a text when it is set."""
    return _DIGIT * sum(map(_digits_wide, text))


@lru_cache(maxsize=1024)
def _digits_wide(character: str) -> float:
    if "[U+" in _character(character):
        return 8
    if character in "MWmw@%─":
        return 1.9
    return 1 if character.islower() or character in "0123456789 .,()" else 1.5


def _spec(column: Column, width: float, boxed: bool) -> str:
    """Widths are fixed, or a long table's header would line up only on a second run of LaTeX."""
    if width >= _WIDEST:
        cell = rf">{{\raggedright\arraybackslash}}p{{{_WIDEST}pt}}"
    else:
        cell = f"w{{{'c' if column.narrow else 'r' if column.right else 'l'}}}{{{width:.0f}pt}}"
    if column.narrow:
        return f"|{cell}|" if boxed else cell
    # \tabcolsep is the narrow margin, and other columns add to it.
    space = rf"!{{\hspace{{{_MARGIN - 2 * _NARROW_MARGIN}pt}}}}"
    return f"{space}{cell}{space}"


def _tabular(spec: str, head: str, body: Sequence[str], boxed: bool) -> str:
    """A short table stays on one page, and a long one repeats its header on each."""
    if len(body) <= _MOST_ROWS_KEPT_TOGETHER and "p{" not in spec:
        start = [rf"\begin{{tabular}}{{{spec}}}", rf"\hline {head} \hline"]
        end = r"\hline\end{tabular}\par\smallskip"
    else:
        start = [
            r"\setlength{\LTpre}{2pt}\setlength{\LTpost}{2pt}",
            rf"\begin{{longtable}}[l]{{{spec}}}",
            rf"\hline {head} \hline \endhead \hline \endfoot",
        ]
        end = r"\end{longtable}"
    stretch = 1.5 if boxed else 1.15
    spacing = rf"\setlength{{\tabcolsep}}{{{_NARROW_MARGIN}pt}}\def\arraystretch{{{stretch}}}"
    return "\n".join([r"\par{" + spacing, *start, *body, end + "}"])
