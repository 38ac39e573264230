import random

import pytest

from wstui.model.index import GapIndex
from wstui.policies.analysis.intervals import intervals
from wstui.policies.analysis.use_bits import moments
from wstui.policies.curves import totals
from wstui.policies.registry import POLICIES
from wstui.policies.replay import PolicyReplay
from wstui.policies.settings import PolicySettings
from wstui.readers.load import read_text
from wstui.readers.options import ReadOptions
from wstui.util.progress import finish


def gap_index_for(seed):
    draw = random.Random(seed)
    history, string = (" ".join(str(draw.randrange(9)) for _ in range(n)) for n in (seed, 40))
    return GapIndex(read_text(string, ReadOptions(history=history or None)).trace)


@pytest.mark.parametrize("seed", range(8))
@pytest.mark.parametrize("window", [1, 3, 7, 10**12])
def test_moments_agree_with_the_policy(seed, window):
    gap_index, first = gap_index_for(seed), 1 + 3 * seed
    columns = PolicyReplay(gap_index, POLICIES["use-bit"], PolicySettings(window=window)).steps(
        first, 40
    )
    for moment, column in zip(moments(gap_index, first, 40, window), columns, strict=True):
        assert set(moment.within(moment.recent)) == column.bits
        assert set(moment.within(moment.kept)) == set(column.held)
        assert moment.sizes() == (len(column.held), gap_index.size(column.t, window))


@pytest.mark.parametrize("seed", range(4))
@pytest.mark.parametrize("name", ["adaptive-window", "adaptive-lru"])
def test_a_controllers_intervals_come_with_its_totals(seed, name):
    gap_index, settings = gap_index_for(seed), PolicySettings(window=3, m1=0.6, m2=0.4)
    found = finish(intervals(gap_index.trace, POLICIES[name], settings)).totals
    assert found == finish(totals(gap_index.trace, POLICIES[name], settings))
