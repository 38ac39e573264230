"""Short strings for testing the policies and the analyses."""

from dataclasses import replace

import numpy as np
from hypothesis import strategies as st

from wstui.model.trace import Trace


def trace_of(references, history=(), **known):
    """Page p has the label p. A string is read a digit at a time."""
    references, history = ([int(p) for p in part if p != " "] for part in (references, history))
    labels = [str(page) for page in range(max(9, *references, *history) + 1)]
    return Trace(np.array(references, np.int32), labels, np.array(history, np.int32), **known)


def wandering(length, pages, seed=0):
    """References that mostly stay near a drifting page, and sometimes go anywhere."""
    rng = np.random.default_rng(seed)
    near = np.arange(length) // 50 + rng.geometric(0.3, length)
    return np.where(rng.random(length) < 0.7, near % pages, rng.integers(0, pages, length)).tolist()


def with_writes(trace, seed=0, share=0.3):
    return replace(trace, writes=np.random.default_rng(seed).random(len(trace)) < share)


pages = st.integers(0, 6)
strings = st.lists(pages, min_size=1, max_size=6) | st.lists(pages, min_size=15, max_size=40)
traces = st.builds(trace_of, strings, st.just(()) | st.lists(pages, max_size=7))
traces_with_writes = st.builds(with_writes, traces, st.integers(0, 1000))
sizes = st.integers(1, 8) | st.sampled_from([2, 3, 4, 10**30])
