"""The levels of the game of victims, and their strings. To add a level, add it to `LEVELS`."""

from collections.abc import Callable
from dataclasses import dataclass

from wstui.games.base import Level
from wstui.model.locality import Draw, Recipe, generate

# In the level of favourites: how many there are, and the share of the references that they get.
_FAVOURITES = 3
_FAVOURED_SHARE = 0.7


@dataclass(frozen=True)
class VictimsLevel(Level):
    frames: int
    pages: int
    length: int
    # Makes the string, as page numbers from 0.
    pattern: Callable[["VictimsLevel", Draw], list[int]]
    # The policy whose faults are par, and by how many faults it must beat FIFO.
    par_policy: str = "lru"
    lead_over_fifo: int = 3


def _from_recipe(level: VictimsLevel, draw: Draw, kind: str, **shape: int) -> list[int]:
    seed = int(draw() * 2**32)
    recipe = Recipe(kind, seed=seed, length=level.length, pages=level.pages, **shape)
    trace = generate(recipe)
    pages: list[int] = trace.references.tolist()
    return pages


def _chance(level: VictimsLevel, draw: Draw) -> list[int]:
    return _from_recipe(level, draw, "uniform")


def _loop(level: VictimsLevel, draw: Draw) -> list[int]:
    return _from_recipe(level, draw, "loop")


def _favourites(level: VictimsLevel, draw: Draw) -> list[int]:
    favourites = range(_FAVOURITES)
    others = range(_FAVOURITES, level.pages)
    string = []
    for _ in range(level.length):
        group = favourites if draw() < _FAVOURED_SHARE else others
        string.append(group[int(draw() * len(group))])
    return string


def _drift(level: VictimsLevel, draw: Draw) -> list[int]:
    return _from_recipe(level, draw, "localities", size=4, kept=3, residence=5, skew=0)


def _phases(level: VictimsLevel, draw: Draw) -> list[int]:
    return _from_recipe(level, draw, "localities", size=4, kept=1, residence=15, skew=0)


LEVELS = (
    VictimsLevel(
        "chance",
        "Pure chance",
        "To warm up, this program picks its pages at random. Try your luck.",
        "When references are random, the past says nothing about the future, so no rule is better "
        "than another. Real programs have habits, and the next levels do too.",
        frames=3,
        pages=5,
        length=22,
        pattern=_chance,
        lead_over_fifo=0,
    ),
    VictimsLevel(
        "favourites",
        "Favourites",
        "This program has a few favourite pages. Find out which they are.",
        "Programs use some pages far more than others. That habit is called locality, and it "
        "makes the past a good guide: keep the pages that are used most.",
        frames=4,
        pages=9,
        length=44,
        pattern=_favourites,
    ),
    VictimsLevel(
        "loop",
        "Round and round",
        "This program repeats itself. Which page will it not need for longest?",
        "In a loop that is too big for memory, the page unused for longest is the very next one "
        "needed. So LRU, which is usually a good rule, faults every time.",
        frames=4,
        pages=6,
        length=28,
        pattern=_loop,
        par_policy="mru",
    ),
    VictimsLevel(
        "drift",
        "Drifting",
        "This program slowly changes its favourites. Old ones fade away.",
        "When favourites change, it matters more how lately a page was used than how often. "
        "That is the idea behind LRU.",
        frames=4,
        pages=12,
        length=50,
        pattern=_drift,
    ),
    VictimsLevel(
        "phases",
        "Phases",
        "This program keeps to a few pages for a while, and then jumps to others.",
        "The pages that a program is using in its present phase are its working set. Faults come "
        "in bursts when the phase changes, and stop once the new working set is in memory.",
        frames=4,
        pages=12,
        length=64,
        pattern=_phases,
    ),
)
