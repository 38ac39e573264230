"""Symbols as words. Aloud, t and T sound alike, and braces are noise or silence."""

import re
from collections.abc import Callable, Sequence

from wstui.util.text import join_words

_MOST_NAMED = 24
_FUNCTIONS = {
    "W": "the working set",
    "w": "the size",
    "s": "the mean size",
    "m": "the missing rate",
}
_SYMBOLS = {
    "Δ (delta)": "delta",
    "τ (tau)": "tau",
    "Σw": "the sum of the sizes",
    "r(t)": "r of the time",
    "σ": " sigma ",
    "Σ": " the sum of ",
    "Φ": " phi ",
    "Δ": " delta ",
    "τ": " tau ",
    "√": " the square root of ",
    "²": " squared ",
    "½": " a half ",
    "×": " times ",
    " · ": " dot ",
    "·": " times ",
    " ? ": " question mark ",
    "÷": " divided by ",
    "±": " plus or minus ",
    "−": " minus ",
    "≤": " is at most ",
    "≥": " is at least ",
    "≠": " is not ",
    "≈": " is about ",
    "←": "back",
    "→": "next",
    "↑": "up",
    "↓": "down",
    "✓": "tick",
    "◆": "diamond",
    "■": "square",
    "●": "dot",
    "▶": "pointer",
    "▲": "a pointer",
    "…": "...",
    "–": " to ",
    "T_k": "the least such window",
    "p/T": "p over the window",
    "T and 2T references": "one and two windows' worth of references",
    "2T": "twice the window",
}
# After one of these, T needs no article of its own.
_LEADS = (
    "a|an|the|its|their|this|that|each|every|any|one|no|which|what|whose|own|same|of each|your"
    "|least|best|right|another|[a-z]+'s|(?:small|large|short|long|wide|narrow)(?:e?r|e?st)?"
)
_ALONE = r"(?<![\w'])(?<![Pp]age )"


def pages(labels: Sequence[str]) -> str:
    if not labels:
        return "no pages"
    return f"page{'s' * (len(labels) > 1)} {join_words(labels, most=_MOST_NAMED)}"


def _set(match: re.Match[str]) -> str:
    labels = match[2].split()
    return match[1] + (join_words(labels) if match[1] and labels else pages(labels))


def _function(match: re.Match[str]) -> str:
    name, t, window = _FUNCTIONS[match["name"]], match["t"], match["window"].strip()
    said = match["said"] or name
    said += f" at time {t}" if t and t != "t" else ""
    if window != "T":
        said += " with " + ("a window one longer" if "T" in window else f"window {window}")
    return said + " is " * bool(match["equals"])


_RULES: tuple[tuple[str, str | Callable[[re.Match[str]], str]], ...] = (
    (r"(?<=\}) (?=\{)", "; then "),
    (r"(?<=the line) [─-╿]+|(?<=a line), [─-╿]+", ""),
    (r"[─-╿]+", "line"),
    (r"\b([sm])\(T\) is the\b", r"\1 stands for the"),
    (r"(?<=rate), m\(T\)", ", m"),
    (r"\b(at|from|to|after) time t\b(?! ?=)", r"\1 that time"),
    (r"\b(from|to) t\b(?! ?=)", r"\1 time"),
    (r"([Pp]ages? |)\{([^{}]*)\}", _set),
    (r"(working set(?: at time \d+| now)?), W\(\w+,\w+\)", r"\1"),
    (
        r"(?:(?P<said>\b(?:size|rate|set)) )?\b(?P<name>[Wwsm])\((?:(?P<t>[^(),]+),)?"
        r"(?P<window>[^(),]+)\)(?P<equals> ?=(?= ?\w))?",
        _function,
    ),
    (r"\b([Ww]indow|[Tt]ime) [Tt]\b ?(?:= ?(?=\d))?", r"\1 "),
    (r"\bT ?= ?(?=\d)", "window "),
    (r"\b[tr] ?= ?(?=\d)", "time "),
    (r"\blast T references\b", "latest references, as many as the window holds"),
    (r"\b([Ee]very|next) T (references|columns)\b", r"\1 window's worth of \2"),
    (_ALONE + r"T (references|columns)\b", r"one window's worth of \1"),
    (rf"(?i:\b({_LEADS})) T\b", r"\1 window"),
    (_ALONE + r"T\b", "the window"),
    (_ALONE + r"t\b", "the time"),
    (r"(?<=\d)\.\.(?=\d)", " to "),
    (r"(?<= )=(?=\d)", "= "),
    (r" +(?= |[.,;:?](?: |$))", ""),
)


def spoken(text: str) -> str:
    written = text
    for symbol, words in _SYMBOLS.items():
        text = text.replace(symbol, words)
    for pattern, replacement in _RULES:
        text = re.sub(pattern, replacement, text)
    text = re.sub(
        r"(?<=[a-z][.?] )(the|pages?|window)\b", lambda m: m[0].capitalize(), text.strip()
    )
    return text[:1].upper() + text[1:] if text[:2] != written[:2] and text[1:2].isalpha() else text
