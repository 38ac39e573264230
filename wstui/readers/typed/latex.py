"""Turns a string or a table that was pasted from LaTeX into plain text.

    >>> without_latex(r"$7, 0, \\ldots$").split()
    ['7,', '0,', '…']

The cells of a table come out with tabs between them, as if from a spreadsheet.
"""

import re

_SYMBOLS = {
    "…": "ldots dots cdots dotsc dotsb vdots textellipsis",
    "→": "to rightarrow longrightarrow Rightarrow mapsto",
    "'": "prime",
    "Δ": "Delta",
    "ω": "omega",
    "σ": "sigma",
    "ρ": "rho",
    "τ": "tau",
    " ": "quad qquad enspace thinspace langle rangle lbrace rbrace allowbreak item",
    # Rules, sizes and fonts. What a font command applies to stays.
    "": "hline toprule midrule bottomrule left right big Big centering noindent small large "
    "footnotesize displaystyle bf it tt rm text textbf textit texttt textrm textsf emph mathbf "
    "mathit mathtt mathrm mathsf mbox underline boldsymbol",
}
_COMMANDS = {name: plain for plain, names in _SYMBOLS.items() for name in names.split()}
# Commands whose arguments are not text to be read.
_LAYOUT = (
    r"\\begin\{(?:tabular|array|longtable)\}(?:\[\w+\])?\{(?:[^{}]|\{[^{}]*\})*\}"
    r"|\\(?:begin|end|cline|[hv]space|label|caption)\*?\{[^{}]*\}(?:\[[\w!]+\])?"
)
_ROW_END = r"\\\\(?![^\W\d])(?:\[[\w.]+\])?"
_MATHS = r"\$\$[^$]+\$\$|\$(?!\s*\$)[^$]+\$(?!\w)"


def without_latex(text: str) -> str:
    """The text as it would print. Text that is not wholly understood comes back unchanged."""
    if not _may_be_latex(text):
        return text
    plain = text
    if "\\begin" in text or re.search(_ROW_END, text):
        plain = re.sub(r"(?<!\\)%.*", "", plain)
    plain = re.sub(_LAYOUT, "", plain)
    plain = re.sub(_ROW_END + r"(?=(?:[ \t]|\\hline)*$)", "", plain, flags=re.MULTILINE)
    plain = re.sub(_ROW_END, "\n", plain)
    plain = re.sub(r"\\([A-Za-z]+)", lambda match: _COMMANDS.get(match[1], match[0]), plain)
    plain = re.sub(_MATHS, lambda match: match[0].strip("$"), plain)
    plain = re.sub(r"(?<!\\)[{}]", "", plain)
    plain = re.sub(r"\^([rwRW])\b", r"(\1)", plain).replace("^'", "'")
    plain = re.sub(r"\\[,;:! ()\[\]]|~", " ", plain)
    plain = re.sub(r" *& *", "\t", plain)
    plain = re.sub(r"\\([{}#_])", r"\1", plain)
    return text if "\\" in plain or "$" in plain else plain


def _may_be_latex(text: str) -> bool:
    if "\\" in text:
        # C:\to is a path.
        return re.search(r"[A-Za-z]:\\[A-Za-z]", text) is None
    if "$" in text:
        return True
    return "&" in text and not any(sign in text for sign in ",;/\t")
