"""Tables as LaTeX, which pdflatex compiles in one run with only its base packages.

`write_table` gives a whole document. For a longer one, such as a worksheet, join the results of
`fragment` and `escape`, and pass them to `document`.
"""

from collections.abc import Sequence
from functools import lru_cache

from wstui.render.export.latex_text import escape, prints_as_code
from wstui.render.table import Column, Table, blocks, columns_of

__all__ = ["document", "escape", "fragment", "write_table"]

_PREAMBLE = r"""\documentclass[11pt,a4paper]{article}
\usepackage[margin=2cm]{geometry}
\usepackage{amssymb,array,longtable}
\setlength{\parindent}{0pt}
\setlength{\parskip}{6pt}
\setlength{\emergencystretch}{3em}
"""

# Lengths are in points.
_TEXT_WIDTH = 483
_DIGIT_WIDTH = 5.5
# The space on each side of a cell. Narrow columns are those of a grid, one for each t.
_PADDING = 6
_NARROW_PADDING = 2
_LEAST_NARROW_WIDTH = 2.2 * _DIGIT_WIDTH
# A column that would be wider than this is set as a paragraph.
_WIDEST_COLUMN = 250

_MOST_ROWS_KEPT_TOGETHER = 25
_ROW_STRETCH = 1.15
# Boxes need room for handwriting.
_BOXED_ROW_STRETCH = 1.5


def write_table(table: Table) -> str:
    return document(fragment(table))


def document(body: str) -> str:
    """A whole document around LaTeX that is already escaped."""
    return f"{_PREAMBLE}\\begin{{document}}\n{body.strip()}\n\\end{{document}}\n"


def fragment(table: Table) -> str:
    """A table with its title and notes, for the body of `document`. It may run over pages."""
    parts = []
    if table.title:
        parts.append(rf"\par\medskip\textbf{{{escape(table.title)}}}\par\nopagebreak")
    if table.header:
        parts += _tabulars(table)
    parts += [escape(note) + r"\par" for note in table.notes]
    return "\n".join(parts) + "\n"


def _tabulars(table: Table) -> list[str]:
    """A table too wide for the page is cut into blocks, each a tabular of its own."""
    columns = columns_of(table)
    boxed = table.has_blanks
    ruled_rows = set(range(len(table.rows)) if boxed else table.rules)
    ruled_rows.discard(0)  # the header's rule is above it already

    specs = []
    padded_widths = []
    for column, width in zip(columns, _column_widths(columns), strict=True):
        specs.append(_column_spec(column, width, boxed))
        padded_widths.append(width + 2 * (_NARROW_PADDING if column.narrow else _PADDING))

    tabulars = []
    for block in blocks(table, padded_widths, _TEXT_WIDTH):
        spec = "".join(specs[index] for index in block).replace("||", "|")
        rows = zip(*(columns[index].texts for index in block), strict=True)
        head, *body = [" & ".join(map(escape, row)) + r" \\" for row in rows]
        body = [rf"\hline {row}" if index in ruled_rows else row for index, row in enumerate(body)]
        tabulars.append(_tabular(spec, head, body, boxed))
    return tabulars


def _column_widths(columns: Sequence[Column]) -> list[float]:
    """Narrow columns are all alike, so that time runs evenly across a grid."""
    widths = [min(_WIDEST_COLUMN, max(map(_text_width, column.texts))) for column in columns]
    pairs = list(zip(columns, widths, strict=True))
    narrow_width = max([_LEAST_NARROW_WIDTH, *(width for column, width in pairs if column.narrow)])
    return [narrow_width if column.narrow else width for column, width in pairs]


def _text_width(text: str) -> float:
    """A generous guess, in points."""
    return _DIGIT_WIDTH * sum(map(_width_in_digits, text))


@lru_cache(maxsize=1024)
def _width_in_digits(character: str) -> float:
    if prints_as_code(character):
        return len("[U+9875]")
    if character in "MWmw@%─":
        return 1.9
    if character.islower() or character in "0123456789 .,()":
        return 1
    return 1.5


def _column_spec(column: Column, width: float, boxed: bool) -> str:
    """Widths are fixed, or a long table's header would line up only on a second run of LaTeX."""
    if width >= _WIDEST_COLUMN:
        cell = rf">{{\raggedright\arraybackslash}}p{{{_WIDEST_COLUMN}pt}}"
    else:
        cell = f"w{{{_alignment(column)}}}{{{width:.0f}pt}}"
    if column.narrow:
        return f"|{cell}|" if boxed else cell
    # \tabcolsep is the narrow padding, and other columns add to it.
    space = rf"!{{\hspace{{{_PADDING - 2 * _NARROW_PADDING}pt}}}}"
    return f"{space}{cell}{space}"


def _alignment(column: Column) -> str:
    if column.narrow:
        return "c"
    return "r" if column.right else "l"


def _tabular(spec: str, head: str, body: Sequence[str], boxed: bool) -> str:
    """A short table stays on one page, and a long one repeats its header on each."""
    has_paragraphs = "p{" in spec
    if len(body) <= _MOST_ROWS_KEPT_TOGETHER and not has_paragraphs:
        start = [rf"\begin{{tabular}}{{{spec}}}", rf"\hline {head} \hline"]
        end = r"\hline\end{tabular}\par\smallskip"
    else:
        start = [
            r"\setlength{\LTpre}{2pt}\setlength{\LTpost}{2pt}",
            rf"\begin{{longtable}}[l]{{{spec}}}",
            rf"\hline {head} \hline \endhead \hline \endfoot",
        ]
        end = r"\end{longtable}"
    stretch = _BOXED_ROW_STRETCH if boxed else _ROW_STRETCH
    spacing = rf"\setlength{{\tabcolsep}}{{{_NARROW_PADDING}pt}}\def\arraystretch{{{stretch}}}"
    return "\n".join([r"\par{" + spacing, *start, *body, end + "}"])
