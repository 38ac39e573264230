"""Rewrites text that was written for the screen so that a screen reader can say it.

Aloud, t and T sound alike, and braces are noise or silence. `spoken` puts them into words:

    >>> spoken("Here T is 4, at t=3.")
    'Here the window is 4, at time 3.'
"""

import re
from collections.abc import Callable, Sequence

from wstui.util.text import join_words

_MOST_PAGES_NAMED = 24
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
_DETERMINERS = (
    "a|an|the|its|their|this|that|each|every|any|one|no|which|what|whose|own|same|of each|your"
    "|least|best|right|another|[a-z]+'s|(?:small|large|short|long|wide|narrow)(?:e?r|e?st)?"
)
# Before a t or T that is a word by itself, and not the name of a page.
_ALONE = r"(?<![\w'])(?<![Pp]age )"


def pages(labels: Sequence[str]) -> str:
    """'no pages', 'page 3' or 'pages 1, 2 and 6'."""
    if not labels:
        return "no pages"
    noun = "page" if len(labels) == 1 else "pages"
    return f"{noun} {join_words(labels, most=_MOST_PAGES_NAMED)}"


def _set_in_words(match: re.Match[str]) -> str:
    noun = match["noun"]
    labels = match["labels"].split()
    if noun and labels:
        return noun + join_words(labels)
    return noun + pages(labels)


def _function_in_words(match: re.Match[str]) -> str:
    """W(14,4) or s(T). The general t and T need not be said."""
    words = match["said"] or _FUNCTIONS[match["name"]]
    t = match["t"]
    if t and t != "t":
        words += f" at time {t}"
    window = match["window"].strip()
    if window != "T":
        words += " with a window one longer" if "T" in window else f" with window {window}"
    return f"{words} is " if match["equals"] else words


# Patterns and their replacements. The order matters: the general rules for t and T come last.
_RULES: tuple[tuple[str, str | Callable[[re.Match[str]], str]], ...] = (
    # One set after another.
    (r"(?<=\}) (?=\{)", "; then "),
    # The characters that lines are drawn with.
    (r"(?<=the line) [─-╿]+|(?<=a line), [─-╿]+", ""),
    (r"[─-╿]+", "line"),
    # Sentences that define a symbol, or that use t for a time already mentioned.
    (r"\b([sm])\(T\) is the\b", r"\1 stands for the"),
    (r"(?<=rate), m\(T\)", ", m"),
    (r"\b(at|from|to|after) time t\b(?! ?=)", r"\1 that time"),
    (r"\b(from|to) t\b(?! ?=)", r"\1 time"),
    # Sets, and the paper's functions.
    (r"(?P<noun>[Pp]ages? |)\{(?P<labels>[^{}]*)\}", _set_in_words),
    (r"(working set(?: at time \d+| now)?), W\(\w+,\w+\)", r"\1"),
    (
        r"(?:(?P<said>\b(?:size|rate|set)) )?\b(?P<name>[Wwsm])\((?:(?P<t>[^(),]+),)?"
        r"(?P<window>[^(),]+)\)(?P<equals> ?=(?= ?\w))?",
        _function_in_words,
    ),
    # t and T with a value.
    (r"\b([Ww]indow|[Tt]ime) [Tt]\b ?(?:= ?(?=\d))?", r"\1 "),
    (r"\bT ?= ?(?=\d)", "window "),
    (r"\b[tr] ?= ?(?=\d)", "time "),
    # T as a number of references.
    (r"\blast T references\b", "latest references, as many as the window holds"),
    (r"\b([Ee]very|next) T (references|columns)\b", r"\1 window's worth of \2"),
    (_ALONE + r"T (references|columns)\b", r"one window's worth of \1"),
    # Any other T or t.
    (rf"(?i:\b({_DETERMINERS})) T\b", r"\1 window"),
    (_ALONE + r"T\b", "the window"),
    (_ALONE + r"t\b", "the time"),
    # Ranges, and the spaces that the replacements leave.
    (r"(?<=\d)\.\.(?=\d)", " to "),
    (r"(?<= )=(?=\d)", "= "),
    (r" +(?= |[.,;:?](?: |$))", ""),
)


def spoken(written: str) -> str:
    """The text with its symbols as words."""
    text = written
    for symbol, words in _SYMBOLS.items():
        text = text.replace(symbol, words)
    for pattern, replacement in _RULES:
        text = re.sub(pattern, replacement, text)
    text = text.strip()
    # A symbol that began a sentence has become a word, which needs a capital.
    text = re.sub(r"(?<=[a-z][.?] )(the|pages?|window)\b", lambda word: word[0].capitalize(), text)
    began_with_a_symbol = text[:2] != written[:2]
    if began_with_a_symbol and text[1:2].isalpha():
        return text[0].upper() + text[1:]
    return text
