"""The access time's formula, held to published answers."""

import random

import pytest

from wstui.policies.cost import Rates, Times, tlb_hit_count
from wstui.readers.load import read_pages
from wstui.util.errors import InputError
from wstui.util.progress import finish

DISK = Times(memory=200, fault=8e6)


def test_one_fault_in_a_thousand():
    assert DISK.access_time(Rates(0.001)) == pytest.approx(8199.8)
    assert DISK.slowdown(Rates(0.001)) == pytest.approx(40.999)


def test_the_largest_rate_for_220_ns():
    assert DISK.largest_fault_rate(220) == pytest.approx(2.5e-6, rel=1e-4)


def test_a_fault_when_70_percent_of_victims_are_dirty():
    # A dirty victim's 20 ms is a clean one's 8 ms and 12 ms for the write.
    times = Times(memory=100, fault=8e6, write=12e6)
    assert times.mean_fault_time(0.7) == pytest.approx(16.4e6)
    assert times.access_time(Rates(1, 0.7)) == pytest.approx(16.4e6)


@pytest.mark.parametrize(
    ("tlb", "hits", "expected"), [(20, 0.8, 140), (20, 0.98, 122), (0, 0.8, 120), (0, 0.99, 101)]
)
def test_a_miss_in_the_tlb_costs_one_more_memory_access(tlb, hits, expected):
    times = Times(memory=100, fault=8e6, tlb=tlb)
    assert times.access_time(Rates(0, tlb_hits=hits)) == pytest.approx(expected)


def test_the_largest_rate_gives_exactly_the_target():
    times = Times(memory=100, fault=8e6, write=12e6, tlb=5)
    p = times.largest_fault_rate(200, 0.7, 0.9)
    assert times.access_time(Rates(p, 0.7 * p, 0.9)) == pytest.approx(200)


def test_targets_at_the_limits():
    assert DISK.largest_fault_rate(199) is None
    assert DISK.largest_fault_rate(200) == 0
    assert DISK.largest_fault_rate(9e6) == 1
    assert Times(200, 200).largest_fault_rate(200) == 1


@pytest.mark.parametrize(
    ("times", "named"),
    [
        ((0, 1), "memory time"),
        ((float("nan"), 1), "memory time"),
        ((200, 100), "fault time"),
        ((200, float("inf")), "fault time"),
        ((1, 2, -1), "write time"),
        ((1, 2, 0, -1), "TLB time"),
    ],
)
def test_impossible_times_are_refused_by_name(times, named):
    with pytest.raises(InputError, match=named):
        Times(*times)


@pytest.mark.parametrize("entries", [1, 2, 5, 100])
def test_the_tlb_keeps_the_pages_used_most_recently(entries):
    pages = random.Random(entries).choices(range(9), k=300)
    recent = []
    hits = 0
    for page in pages:
        hits += page in recent
        recent = [page, *(other for other in recent if other != page)][:entries]
    assert finish(tlb_hit_count(read_pages(pages).trace, entries)) == hits
