"""A terminal that is sent only the changes must end up as one that is sent every row."""

from itertools import pairwise

import pyte
from hypothesis import given
from hypothesis import strategies as st

from tests.driving import press, session_on
from wstui.classroom.repaint import screen_update
from wstui.classroom.terminal import ENTER, encode_rows
from wstui.render import theme
from wstui.render.line import Line

WIDTH = 16
STYLES = [theme.PLAIN, theme.STRONG, theme.FAINT, theme.CURSOR, theme.SELECTED, theme.KEY]
RUNS = st.tuples(st.text("ab   ─頁", max_size=7), st.sampled_from(STYLES))
LINES = st.lists(RUNS, max_size=5).map(lambda runs: Line(*runs).cropped(WIDTH))


def cells_after(output, width, height):
    screen = pyte.Screen(width, height)
    pyte.ByteStream(screen).feed(ENTER.encode() + output)
    cells = (screen.buffer[y][x] for y in range(height) for x in range(width))
    return [" " if cell.data == " " and not cell.reverse else cell for cell in cells]


def check(screens, width):
    output = b""
    before = ()
    for lines in screens:
        rows = tuple(encode_rows(lines, width))
        output += screen_update(before, rows)
        before = rows
        whole = "".join(f"\x1b[{y + 1}H{row}" for y, row in enumerate(rows)).encode()
        assert cells_after(output, width, len(rows)) == cells_after(whole, width, len(rows))


@given(st.lists(st.lists(LINES, min_size=2, max_size=2), min_size=2, max_size=5))
def test_any_screens(screens):
    check(screens, WIDTH)


def test_the_apps_screens():
    session = session_on()
    screens = []
    for key in ("end", "left", "+", "2", "3", "4", "5", "e"):
        press(session, key)
        screens.append(session.frame())
    check(screens, 80)


def test_only_the_words_that_changed_are_sent():
    assert screen_update(("t=14/17  T=4", "same"), ("t=15/17  T=4", "same")) == b"\x1b[1Ht=15/17"


def test_no_step_of_figure_3_takes_more_than_800_bytes():
    session = session_on()
    screens = []
    for key in ["home", *["right"] * 16, *["left"] * 16]:
        press(session, key)
        screens.append(tuple(encode_rows(session.frame(), 80)))
    assert max(len(screen_update(*pair)) for pair in pairwise(screens)) <= 800
