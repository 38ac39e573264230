"""Tells a file, a bundled name and a typed string apart, and catches a mistyped name.

`classify` is for the user's own machine. Guests in a classroom get `classify_without_files`.
"""

import os
import re
from collections.abc import Iterable, Sequence
from pathlib import Path
from typing import Literal

from wstui.readers.bundled import examples
from wstui.util.errors import InputError
from wstui.util.text import join_words, quoted

_EXTENSION = r"(?<!\.)\.(?:[^\W\d]\w*|\d+[^\W\d]\w*)$|[^\W\d]\.\d+$"
_SURE_EXTENSION = r"(?i)\.(?:txt|csv|tsv|trace|log|out|gz|xz|bz2|din|ref|trc)$"


def classify(
    argument: str, commands: Sequence[str] = ()
) -> Literal["stdin", "file", "bundled", "text"]:
    """A file wins over a bundled name, but a folder does not."""
    if argument == "-":
        return "stdin"
    # Unlike Path.exists, these never raise, whatever was typed.
    is_taken = os.path.lexists(argument)
    if argument in _names() and (not is_taken or os.path.isdir(argument)):  # noqa: PTH112
        return "bundled"
    if is_taken:
        return "file"
    if _looks_like_a_file(argument):
        near = _near_file(Path(argument)) or _nearest(Path(argument).name.split(".")[0], _names())
        hint = f" Did you mean {quoted(near, 200)}?" if near else ""
        raise InputError(f"There is no file {quoted(argument, 200)}.{hint}")
    if command := _nearest(argument, commands):
        raise InputError(
            f"{quoted(argument)} is not a file or a bundled trace. "
            f"Did you mean the command 'wstui {command}'?"
        )
    return classify_without_files(argument)


def classify_without_files(argument: str) -> Literal["bundled", "text"]:
    """For those who may not learn what files there are."""
    if argument in _names():
        return "bundled"
    if _looks_like_a_file(argument):
        raise InputError(f"{quoted(argument)} looks like a file, and files cannot be opened here.")
    word = argument.strip().lower()
    family = [name for name in _names() if word == name.split("-")[0] or _has_same_stem(word, name)]
    near = _nearest(word, _names())
    suggestions = [near] if near else family
    if suggestions:
        names = join_words([quoted(name) for name in suggestions], "or")
        raise InputError(f"No bundled trace is called {quoted(argument)}. Did you mean {names}?")
    return "text"


def _has_same_stem(word: str, name: str) -> bool:
    """`matrix-cols` is not the two pages `matrix` and `cols`."""
    return re.fullmatch(r"\w+-\w+", word) is not None and word.split("-")[0] == name.split("-")[0]


def _names() -> list[str]:
    return [example.name for example in examples()]


def _looks_like_a_file(argument: str) -> bool:
    from wstui.readers.typed.latex import without_latex

    if re.fullmatch(r"\S+", argument):
        # Slashes also belong to LaTeX, and to marks as in 1/r,2/w.
        plain = re.sub(r"(?<=\d)/[rwRW](?![^,;])", "", without_latex(argument))
        return "/" in plain or "\\" in plain or bool(re.search(_EXTENSION, argument))
    is_one_line = "\n" not in argument and "#" not in argument
    return is_one_line and bool(re.search(_SURE_EXTENSION, argument))


def _near_file(path: Path) -> str | None:
    from difflib import get_close_matches

    try:
        names = [entry.name for entry in path.parent.iterdir()]
    except (OSError, ValueError):
        return None
    close = get_close_matches(path.name, names, n=1, cutoff=0.75)
    return str(path.parent / close[0]) if close else None


def _nearest(word: str, names: Iterable[str]) -> str | None:
    word = word.lower()
    return next((name for name in names if _within_one_edit(word, name)), None)


def _within_one_edit(a: str, b: str) -> bool:
    """One character added, dropped or changed, or two neighbours swapped."""
    while a and b and a[0] == b[0]:
        a = a[1:]
        b = b[1:]
    swapped = a[:2] == b[1::-1] and a[2:] == b[2:]
    return a[1:] == b[1:] or a[1:] == b or a == b[1:] or swapped
