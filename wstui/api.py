"""The model for notebooks and scripts. Pages are given by their labels, and time starts at 1."""

import warnings
from collections.abc import Iterable
from functools import lru_cache
from os import PathLike
from pathlib import Path

import numpy as np
from numpy.typing import NDArray

from wstui.model.curves import LiveCurves
from wstui.model.index import GapIndex
from wstui.model.trace import Trace as Trace
from wstui.policies.settings import PolicySettings, overridden
from wstui.policies.table import policy_named
from wstui.policies.totals import sized, totals
from wstui.readers.files import read_file
from wstui.readers.named import read_named
from wstui.readers.options import ReadOptions, parse_page_size
from wstui.util.errors import InputError
from wstui.util.progress import finish

_gap_index = lru_cache(maxsize=2)(GapIndex)


def read(
    source: str | PathLike[str],
    *,
    input_format: str | None = None,
    page_size: int | str | None = None,
    column: str | None = None,
    history: str | None = None,
    skip: int = 0,
    limit: int | None = None,
    only: str | None = None,
) -> Trace:
    """A file, a bundled name or a typed string. Notices about how it was read come as warnings."""
    size = parse_page_size(page_size) if isinstance(page_size, str) else page_size
    options = ReadOptions(input_format, size, column, history, skip, limit, only)
    work = (
        read_named(source, options) if isinstance(source, str) else read_file(Path(source), options)
    )
    reading = finish(work)
    for notice in reading.notices:
        warnings.warn(notice, stacklevel=2)
    return reading.trace


def working_set(trace: Trace, t: int, window: int) -> frozenset[str]:
    """W(t, T)."""
    if not 0 <= t <= len(trace):
        raise InputError(f"t must be from 0 to {len(trace)}, not {t}")
    return frozenset(trace.labels[page] for page in _gap_index(trace).working_set(t, window))


def sizes(trace: Trace, window: int) -> NDArray[np.int32]:
    """w(t, T) for each t, so that w(t, T) is at index t - 1."""
    return _gap_index(trace).sizes(1, len(trace), window)


def curves(trace: Trace, windows: Iterable[int]) -> tuple[NDArray[np.float64], NDArray[np.float64]]:
    """s(T) and m(T) over the whole string, for each of the windows."""
    whole = finish(LiveCurves.build(_gap_index(trace), list(windows))).at(len(trace))
    return whole.mean_size, whole.missing_rate


def faults(
    trace: Trace,
    policy: str,
    *,
    frames: int | None = None,
    window: int | None = None,
    m1: float | None = None,
    m2: float | None = None,
    load_bit: int = 1,
) -> int:
    """A policy's faults, first uses included. It takes `frames` or `window`, as its rule has it."""
    name, size = ("frames", frames) if policy_named(policy).fixed_space else ("window", window)
    if size is None:
        raise InputError(f"{policy} needs {name}")
    settings = sized(policy, overridden(PolicySettings(), None, m1, m2, load_bit), size)
    return finish(totals(trace, policy, settings)).faults
