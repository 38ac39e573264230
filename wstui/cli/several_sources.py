"""The SOURCE of `wstui faults` and `wstui blame`, which may be several traces to compare."""

import argparse
import os
import re
from collections.abc import Iterator, Sequence

from wstui.cli.commands import COMMANDS
from wstui.cli.output import notify
from wstui.cli.source import read, read_options
from wstui.model.trace import Trace
from wstui.readers.options import WithoutOrigins
from wstui.readers.sources import classify
from wstui.util.errors import InputError

_STANDARD_INPUT = "-"
_LONGEST_SHORT_WORD = 2
_PATH_SIGN = re.compile(r"[./\\]")


def read_sources(
    arguments: argparse.Namespace, with_origins: bool = True
) -> Iterator[tuple[str, Trace]]:
    """Each trace with its name, which is empty if it is the only one. They are read one by one."""
    words: list[str] = arguments.source
    several = _names_several(words)
    options = read_options(arguments)
    if not with_origins:
        options = WithoutOrigins(**vars(options))
    for text in dict.fromkeys(words) if several else [" ".join(words)]:
        name = text if several else ""
        try:
            result = read(text, options)
        except InputError as error:
            raise InputError(str(error) if name in str(error) else f"{name}: {error}") from None
        for notice in result.notices:
            notify(about(name, notice))
        yield name, result.trace


def about(name: str, text: str) -> str:
    """A message or a title, with the name of its source if there are several."""
    return f"{name}: {text}" if name else text


def _names_several(words: Sequence[str]) -> bool:
    """Whether the words name traces, rather than pages. Raises InputError for a likely slip."""
    if len(words) == 1:
        return False
    if all(map(_looks_like_a_page, words)):
        # `1 2 3` must stay a string in a folder that happens to have files with those names.
        if all(map(os.path.isfile, words)):
            notify(f"These are read as pages. To compare the files, write ./{words[0]} and so on.")
        return False
    pages = [word for word in words if not _names_a_trace(word)]
    if not pages:
        return True
    for word in words:
        if _looks_like_a_page(word) or not _names_a_trace(word):
            continue
        mixture = f"{pages[0]!r} is not a file or a bundled trace, but {word!r} is"
        # A plain word such as `loop` may well be meant as a page, but a path is not.
        if _PATH_SIGN.search(word):
            raise InputError(f"{mixture}. Give only traces to compare them")
        notify(f"These words are read as one string of pages: {mixture}.")
        break
    return False


def _looks_like_a_page(word: str) -> bool:
    return len(word) <= _LONGEST_SHORT_WORD or word.isdigit()


def _names_a_trace(word: str) -> bool:
    """Raises InputError for a word that looks like a mistyped file or bundled name."""
    if _looks_like_a_page(word):
        return word == _STANDARD_INPUT or os.path.lexists(word)
    return classify(word, list(COMMANDS)) != "text"
