"""Puts names in the order in which people expect them, however many there are."""

import re
from bisect import bisect
from functools import partial

import numpy as np
from numpy.typing import NDArray

from wstui.util.progress import Work

_DIGITS = re.compile(r"([0-9]+)")
_BLOCK = 1 << 15


def natural_keys(words: list[str]) -> list[str]:
    """P2 sorts before P10 once each run of digits has its length in front."""
    pieces = _DIGITS.split("\n".join(words).casefold())
    runs = pieces[1::2]
    lengths = {length: f"{length:02}" for length in set(map(len, runs))}
    pieces[1::2] = [lengths[len(run)] + run for run in runs]
    return "".join(pieces).split("\n")


def natural_order(words: list[str]) -> Work[NDArray[np.intp]]:
    """Like argsort. The words are dealt into piles, so that no one sort takes long."""
    if not words:
        return np.zeros(0, np.intp)
    piles = len(words) // _BLOCK + 1
    sample = np.random.default_rng(0).choice(len(words), 16 * piles).tolist() if piles > 1 else [0]
    bounds = sorted(natural_keys([words[place] for place in sample]))[16::16]
    keys: list[str] = []
    pile_of = np.empty(len(words), np.int16)
    for start in range(0, len(words), _BLOCK):
        keys += natural_keys(words[start : start + _BLOCK])
        pile_of[start : len(keys)] = list(map(partial(bisect, bounds), keys[start:]))
        yield 1.0
    order = []
    for pile in range(piles):
        places = np.flatnonzero(pile_of == pile).tolist()
        order.append(np.array(sorted(places, key=keys.__getitem__), np.intp))
        yield 1.0
    return np.concatenate(order)
