"""Every term of the course, with the paper's symbol for it and the words that other books use.

The entries are in glossary.toml. `wstui glossary` and the app's help list `glossary()`, and
`look_up("delta")` searches it.
"""

import tomllib
from functools import cache
from importlib.resources import files
from typing import NamedTuple

from wstui.util.errors import InputError
from wstui.util.text import suggestion


class GlossaryEntry(NamedTuple):
    elsewhere: tuple[str, ...]
    here: str
    meaning: str
    term: str

    @property
    def heading(self) -> str:
        return self.term if self.here == self.term else f"{self.term}: {self.here}"

    @property
    def description(self) -> str:
        if not self.elsewhere:
            return self.meaning
        return f"{self.meaning} Related words and symbols: {', '.join(self.elsewhere)}."


@cache
def glossary() -> tuple[GlossaryEntry, ...]:
    """In alphabetical order."""
    tables = tomllib.loads(files("wstui.course").joinpath("glossary.toml").read_text("utf-8"))
    return tuple(
        GlossaryEntry(
            tuple(table.get("elsewhere", ())), table.get("here", term), table["meaning"], term
        )
        for term, table in sorted(tables.items(), key=lambda item: item[0].casefold())
    )


# A word this long is also looked for as a part of a term, as `belady` is.
_SHORTEST_PART = 4
_GREEK_NAMES = {"δ": "delta", "τ": "tau", "θ": "theta", "λ": "lambda", "ω": "omega", "σ": "sum"}


def _search_key(word: str) -> str:
    return "".join(
        _GREEK_NAMES.get(letter, letter) for letter in word.casefold() if letter not in " -"
    )


def look_up(word: str) -> list[GlossaryEntry]:
    """The entries for a term or a symbol. A Greek letter may be given by its name."""
    names = {entry: (entry.term, *entry.elsewhere, *entry.here.split(", ")) for entry in glossary()}
    # An exact match comes first, since case matters: m is not M.
    found = [entry for entry in glossary() if word in names[entry]]
    key = _search_key(word)
    if not found:
        found = [entry for entry in glossary() if key in map(_search_key, names[entry])]
    if not found and len(key) >= _SHORTEST_PART:
        found = [entry for entry in glossary() if key in _search_key(entry.term)]
    if not found:
        near = suggestion(word, [name for known in names.values() for name in known])
        raise InputError(
            f"the glossary has no {word!r:.40}{near or '; wstui glossary lists it all'}"
        )
    return found
