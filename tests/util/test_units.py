import pytest
from hypothesis import given
from hypothesis import strategies as st

from wstui.util.durations import LONGEST, parse_duration
from wstui.util.errors import InputError
from wstui.util.units import parse_int, parse_int_list


@pytest.mark.parametrize(
    ("text", "number"), [("7", 7), (" 1,500 ", 1500), ("1.5k", 1500), ("2M", 2_000_000)]
)
def test_whole_numbers(text, number):
    assert parse_int("n", text) == number


@pytest.mark.parametrize("text", ["", "1.5", "1.000", "1,5", "1e3", "٣", "-1", "1.0005k"])
def test_doubtful_numbers_are_refused(text):
    with pytest.raises(InputError, match="n must be"):
        parse_int("n", text)


@given(st.text("0123456789,-.k_ "))
def test_any_list_is_read_or_refused(text):
    try:
        assert min(parse_int_list("n", text)) >= 1
    except InputError as error:
        assert " n " in f" {error} ".replace(",", " ")


def test_a_list_has_a_limit():
    assert len(parse_int_list("n", "1-99999,5")) == 100_000
    with pytest.raises(InputError, match="at most 100,000"):
        parse_int_list("n", "1-100000,5")


@given(st.text("0123456789,.-+e ", max_size=12), st.sampled_from(["", "ns", " MS", "µs", "x"]))
def test_any_duration_is_read_or_refused(number, unit):
    try:
        assert 0 <= parse_duration("--fault", number + unit) <= LONGEST
    except InputError as error:
        assert "--fault" in str(error)
