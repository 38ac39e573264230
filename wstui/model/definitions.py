"""The paper's definitions, word for word. They are slow; tests hold all the rest to them.

Time starts at t = 1, so r(t) is references[t - 1]. `window` is the paper's T.
"""

from collections.abc import Hashable, Sequence, Set
from typing import TypeVar

P = TypeVar("P", bound=Hashable)


def working_set(
    references: Sequence[P], t: int, window: int, history: Sequence[P] = ()
) -> frozenset[P]:
    """W(t, T): each page that occurs in r(t - T + 1)..r(t), once (Figure 3)."""
    past = [*history, *references[:t]]
    return frozenset(past[max(0, len(past) - window) :])


def is_missing(references: Sequence[P], t: int, window: int, history: Sequence[P] = ()) -> bool:
    """r(t) is not in W(t - 1, T): the test comes before the window slides."""
    return references[t - 1] not in working_set(references, t - 1, window, history)


def is_correct(
    references: Sequence[P], t: int, window: int, locality: Set[P], history: Sequence[P] = ()
) -> bool:
    """W(t, T) is the whole of the current locality, and nothing else."""
    return working_set(references, t, window, history) == locality


def mean_size(references: Sequence[P], k: int, window: int, history: Sequence[P] = ()) -> float:
    """s_k(T): the mean of w(t, T) over the first k references (equation 3)."""
    return sum(len(working_set(references, t, window, history)) for t in range(1, k + 1)) / k


def missing_rate(references: Sequence[P], k: int, window: int, history: Sequence[P] = ()) -> float:
    """m_k(T): the share of the first k references that are missing (equation 5)."""
    return sum(is_missing(references, t, window, history) for t in range(1, k + 1)) / k
