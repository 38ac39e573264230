import pytest

from tests.driving import press, session_on
from wstui.render.glyphs import ABSENT, ENTERED, KEPT, SHADES, SOON, USED, to_ascii
from wstui.render.line import wrap
from wstui.render.numbers import percent


@pytest.mark.parametrize(
    ("share", "whole", "tenths"),
    [
        (0, "0%", "0%"),
        (1e-6, "<0.1%", "<0.1%"),
        (0.003, "0.3%", "0.3%"),
        (0.794, "79%", "79.4%"),
        (0.998, "99%", "99.8%"),
        (0.99999, "99%", ">99.9%"),
        (1, "100%", "100%"),
    ],
)
def test_only_none_is_0_and_only_all_is_100_percent(share, whole, tenths):
    assert (percent(share), percent(share, tenths=True)) == (whole, tenths)


def test_a_last_word_is_not_left_alone():
    lines = wrap(30, "The window holds the last four pages.")
    assert [line.text for line in lines] == ["The window holds the last", "four pages."]


@pytest.mark.parametrize("glyphs", [ENTERED + USED + KEPT + ABSENT + SOON, ABSENT + SHADES + "┃"])
def test_glyphs_of_one_picture_stay_apart_in_ascii(glyphs):
    assert len(set(to_ascii(glyphs))) == len(glyphs)


def test_in_ascii_an_arrow_is_not_shown_as_another_key():
    session = session_on(ascii=True)
    assert "<- -> step" in press(session)
    assert "up down page size" in press(session, "5 V V")
