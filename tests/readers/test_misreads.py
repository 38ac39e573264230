"""Inputs that were once misread without a notice, with their right readings."""

import re

import pytest

from tests.cases import cases
from tests.readers.helpers import both_ways, spelled
from wstui.util.errors import InputError

CASES = cases("misreads.json")


def pattern(pages):
    """A string up to the names of its pages."""
    words = pages.split()
    return [words.index(word) for word in words]


def assert_right(case, flags):
    for result in both_ways(case.get("file") or case["typed"], flags):
        trace = result.trace
        assert pattern(spelled(trace)) == pattern(case["pages"])
        writes = [] if trace.writes is None else (trace.writes.nonzero()[0] + 1).tolist()
        assert writes == case.get("writes", [])


def what_is_said(case):
    """The notices or the refusal, or None if the case is read rightly as it stands."""
    try:
        result = both_ways(case["file"], case["flags"])[0]
    except InputError as error:
        return str(error)
    if pattern(spelled(result.trace)) == pattern(case["pages"]):
        return None
    return " ".join(result.notices)


@pytest.mark.parametrize("case", CASES, ids=lambda case: case["name"])
def test_the_right_reading_is_given_or_named(case):
    assert_right(case, case["flags"] + case.get("then", []))
    if "or_names" in case and (said := what_is_said(case)) is not None:
        assert case["or_names"] in said


@pytest.mark.parametrize(
    "name",
    [
        "a header of counts",
        "frames, policy and an end mark",
        "a count above a run of digits",
        "times below the pages",
        "block ranges",
        "process and page",
    ],
)
def test_following_the_advice_gives_the_right_reading(name):
    case = next(case for case in CASES if case["name"] == name)
    advice = re.search(rf"{case['or_names']} \d[\d-]*", what_is_said(case))
    assert_right(case, case["flags"] + advice[0].split())
