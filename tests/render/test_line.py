from hypothesis import given
from hypothesis import strategies as st

from wstui.render.line import Line, wrap


def test_a_short_set_is_not_broken():
    lines = wrap(30, "The working set is now all {3 4 5} and no more than that.")
    assert [line.text for line in lines] == [
        "The working set is now all",
        "{3 4 5} and no more than that.",
    ]


@given(st.text("ab {}页", max_size=80), st.integers(4, 40))
def test_wrapping_fits_and_loses_nothing(text, width):
    lines = wrap(width, text)
    assert max(line.width for line in lines) <= width
    assert "".join(line.text for line in lines).replace(" ", "") == text.replace(" ", "")


def test_an_escape_sequence_is_spelled_out():
    assert Line("\x1b[2J\u202e").text == r"\x1b[2J\u202e"
