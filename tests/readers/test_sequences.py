"""Pages given as Python values."""

from itertools import count

import numpy as np
import pytest

from tests.readers.helpers import spelled
from wstui.readers.load import read_pages
from wstui.readers.options import make_options
from wstui.util.errors import InputError


def read(pages, **keywords):
    return read_pages(pages, make_options(**keywords))


@pytest.mark.parametrize(
    ("pages", "keywords", "expected"),
    [
        ([7, 0, 7], {}, "7 0 7"),
        ((123,), {}, "123"),
        (range(3), {}, "0 1 2"),
        (np.array([7, 0], np.uint8), {}, "7 0"),
        (np.array([7.0, 0.0]), {}, "7 0"),
        (np.array(["b", "a"]), {}, "b a"),
        ([np.int64(7), "07", "a/b"], {}, "7 7 a/b"),
        ([2**64 - 1, 1, 10**30], {}, f"{2**64 - 1} 1 {10**30}"),
        ([100, 499, "0x200"], {"page_size": 100}, "0x1 0x4 0x5"),
        ([4096, 8192], {"page_size": "4K"}, "1 2"),
        (count(), {"skip": 2, "limit": np.int64(3)}, "2 3 4"),
        ([1, 2, None], {"limit": 2}, "1 2"),
    ],
)
def test_each_item_is_a_page(pages, keywords, expected):
    result = read(pages, **keywords)
    assert (spelled(result.trace), result.notices) == (expected, ())


@pytest.mark.parametrize(("history", "pages"), [([123], "123"), ((4, 5), "4 5"), ("4 5", "4 5")])
def test_a_history_is_text_or_a_list(history, pages):
    trace = read([1, 2], history=history).trace
    assert spelled(trace, trace.history) == pages


def test_names_that_differ_only_in_capitals_get_a_notice():
    result = read(["a", "A"])
    assert result.trace.page_count == 1
    assert "'a' and 'A'" in result.notices[0]


@pytest.mark.parametrize(
    ("pages", "keywords", "cause"),
    [
        ([], {}, "no references"),
        ([1, -1], {}, "index 1: -1 is negative"),
        ([1, 1.5], {}, "1.5 is not a page"),
        ([float("nan")], {}, "nan is not a page"),
        ([True], {}, "True is not a page"),
        ([[1, 2]], {}, "not a page"),
        ([""], {}, "empty"),
        ({1, 2}, {}, "in order"),
        (7, {}, "not int"),
        (b"123", {}, "not bytes"),
        (np.zeros((2, 2)), {}, "one dimension"),
        (count(), {}, "pages.*--limit"),
        (["a"], {"page_size": 4}, "not an address"),
        ([1], {"column": 2}, "--column cannot apply"),
        ([1], {"lines": 2}, "--lines cannot apply"),
        ([1], {"only": "data"}, "--only"),
        ([1], {"skip": "2"}, "skip must be a whole number"),
        ([1], {"column": 2.5}, "column must be text"),
        ([1], {"colour": 2}, "no option 'colour'"),
    ],
)
def test_what_is_not_pages_is_refused(pages, keywords, cause):
    with pytest.raises(InputError, match=cause):
        read(pages, **keywords)
