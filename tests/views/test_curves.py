import re

from hypothesis import given
from hypothesis import strategies as st

from tests.driving import press, session_on
from wstui.readers.options import ReadOptions
from wstui.state.scene import Source


def test_equation_6_on_figure_3():
    screen = press(session_on(), "3")
    assert "s(5) − s(4)       = 57/17 − 52/17 = 5/17" in screen
    assert "m(4) − w(17,4)/17 = 8/17 − 3/17 = 5/17" in screen


@given(
    st.lists(st.integers(0, 5), min_size=3, max_size=20),
    st.sampled_from([None, "1 2", "7 8 9 1"]),
    st.integers(1, 25),
    st.integers(0, 19),
)
def test_the_two_sides_of_equation_6_always_agree(string, history, window, steps):
    options = ReadOptions(history=history)
    session = session_on(Source("text", " ".join(map(str, string)), options=options), view="curves")
    screen = press(session, f"w T type:{window} enter right*{steps}")
    left, right = re.findall(r"= (-?\d+/\d+)$", screen, re.MULTILINE)
    assert left == right


def test_up_to_t():
    assert "s(4)=3.07 pages   m(4)=0.57, or 8 missing of 14" in press(session_on(), "right*13 3 w")


def test_the_histogram_counts_each_gap_and_parts_them_at_the_window():
    screen = press(session_on(), "3 v")
    counts = dict(re.findall(r"^ +(\d+|first use) │[█▒]* (\d+)$", screen, re.MULTILINE))
    assert {gap: n for gap, n in counts.items() if n != "0"} == {
        "2": "3",
        "3": "4",
        "4": "2",
        "9": "2",
        "first use": "6",
    }
    assert re.search(r" 4 │█+ 2\n +T=4 ├", screen)


def test_a_long_histogram_loses_no_reference():
    session = session_on("phases", view="curves")
    counts = re.findall(r"│[█▒]* ([\d,]+)$", press(session, "v T type:77 enter"), re.MULTILINE)
    assert sum(int(n.replace(",", "")) for n in counts) == len(
        session.cache.trace(session.scene.source)
    )


def test_the_share_of_time_correct():
    assert "T=4 is correct at 9 of 17 times, 53%" in press(session_on(), "3 V")
    assert "marks no localities" in press(session_on("1 2 3"), "3 V")


def test_a_second_trace_is_laid_over_the_first():
    session = session_on()
    press(session, "3 a type:belady enter")
    screen = press(session, "l")
    assert "figure-3: s(4)=3.06" in screen
    assert "belady: s(4)=3.33" in screen
    assert "belady" not in press(session, "d")


def test_a_window_that_ties_with_the_best_is_not_sent_to_another():
    session = session_on(view="curves")
    assert "9 of 17 times, 53%. No T here does better." in press(session, "v v")
    assert "The best is T=3, with 53%." in press(session, "+")


def test_a_panel_that_does_not_depend_on_t_offers_no_key_for_it():
    session = session_on(size=(120, 40))
    assert "space play" in press(session, "3 v")
    footer = press(session, "v").splitlines()[-1]
    assert "space play" not in footer
    assert "whole run or t" not in footer
