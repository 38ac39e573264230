"""Other books' symbols and words, and what the paper calls them.

`wstui glossary` and the app's help list `GLOSSARY`, and `look_up("delta")` searches it.
"""

from typing import NamedTuple

from wstui.util.errors import InputError
from wstui.util.text import suggestion


class GlossaryEntry(NamedTuple):
    elsewhere: tuple[str, ...]
    here: str
    meaning: str


GLOSSARY = (
    GlossaryEntry(
        ("Δ", "τ", "θ", "k", "h", "window size"),
        "T",
        "The window, in references. Some books count the current reference and T before it, "
        "which is one more than here.",
    ),
    GlossaryEntry(("WS(t)", "W(t,Δ)", "W(t,τ)", "w(k,t)"), "W(t,T)", "The working set at time t."),
    GlossaryEntry(
        ("WSS", "|W|", "ω(t,τ)"), "w(t,T)", "Its size. WSS with a subscript is one program's."
    ),
    GlossaryEntry(("D", "ΣWSS"), "Σw", "The demand: the sum of the active programs' sizes."),
    GlossaryEntry(
        ("m", "available frames"),
        "M",
        "The frames of main memory, as in D > m. The paper's m is the missing rate.",
    ),
    GlossaryEntry(("s(τ)", "x", "mean resident size"), "s(T)", "The mean size of the working set."),
    GlossaryEntry(
        ("p", "λ", "miss ratio", "page fault rate"),
        "m(T), F(k)",
        "The share of references missing from the working set; or that fault in k frames.",
    ),
    GlossaryEntry(
        ("L", "g", "lifetime"), "1/m(T)", "The mean number of references between faults."
    ),
    GlossaryEntry(
        ("virtual time", "process time"), "t", "Time, counted in one program's references."
    ),
    GlossaryEntry(
        ("reuse interval", "interreference interval"), "gap", "The time since a page's last use."
    ),
    GlossaryEntry(
        ("reference bit", "R bit", "accessed bit"), "use bit", "Set whenever its page is used."
    ),
    GlossaryEntry(("phase",), "locality", "The pages that a program keeps to for a while."),
    GlossaryEntry(
        ("resident set", "RSS"),
        "held",
        "The pages that are in memory. They need not be the working set.",
    ),
    GlossaryEntry(("cold miss", "compulsory miss"), "first use", "Counted as a fault here."),
    GlossaryEntry(
        ("MIN", "B0", "Belady's algorithm"), "OPT", "Replaces the page needed furthest ahead."
    ),
    GlossaryEntry(
        ("second chance",), "clock", "FIFO that passes over a page whose use bit is set."
    ),
    GlossaryEntry(
        ("transport time", "fault service time"),
        "traverse",
        "The time to fetch a page. Denning's 1968 papers call this T, and the window τ.",
    ),
    GlossaryEntry(("MPL", "degree of multiprogramming"), "n", "The number of active programs."),
    GlossaryEntry(
        ("suspend", "swap out"), "deactivate", "To take a program out until its set fits."
    ),
)
_GREEK_NAMES = {"δ": "delta", "τ": "tau", "θ": "theta", "λ": "lambda", "ω": "omega", "σ": "sum"}


def _search_key(word: str) -> str:
    return "".join(_GREEK_NAMES.get(letter, letter) for letter in word.casefold() if letter != " ")


def look_up(word: str) -> list[GlossaryEntry]:
    """The entries for a symbol of either kind. A Greek letter may be given by its name."""
    names = {entry: (*entry.elsewhere, *entry.here.split(", ")) for entry in GLOSSARY}
    # An exact match comes first, since case matters: m is not M.
    found = [entry for entry in GLOSSARY if word in names[entry]]
    if not found:
        key = _search_key(word)
        found = [entry for entry in GLOSSARY if key in map(_search_key, names[entry])]
    if not found:
        near = suggestion(word, [name for known in names.values() for name in known])
        raise InputError(
            f"the glossary has no {word!r:.40}{near or '; wstui glossary lists it all'}"
        )
    return found
