"""The address panel's page table."""

from dataclasses import replace

import pytest

from tests.driving import SIZES, press, session_on
from wstui.render.line import plain_text
from wstui.state.codec import decode, encode, updated
from wstui.state.scene import Scene
from wstui.util.errors import InputError
from wstui.views.base import Area
from wstui.views.sizes.address import shown_addresses
from wstui.views.sizes.page_table import PAGE_TABLE, look_up
from wstui.views.sizes.view import VIEW


def on(source="figure-3", **sizes):
    session = session_on(source, view="sizes")
    session.show(updated(session.scene, {"sizes": {"panel": "address", **sizes}}))
    return session


def words(session, script=""):
    return " ".join(press(session, script).split())


@pytest.mark.parametrize(("address", "physical"), [(0, 20), (3, 23), (4, 24), (13, 9)])
@pytest.mark.parametrize("table", ["5 6 1 2", "0:5, 1: 6, 3:2 2:0x1"])
def test_the_textbook_table_with_pages_of_four_bytes(table, address, physical):
    screen = words(on(page_size=4), f"m 'type:{table}' enter a type:{address} enter")
    assert f"× 4 + {address % 4} = {physical} " in screen


@pytest.mark.parametrize("page", [1, 900])
def test_a_page_that_is_not_in_memory_is_a_fault(page):
    screen = words(on(page_size=4, address=4 * page), "m 'type:5 - 1' enter")
    assert f"Fault: page {page} is not in memory" in screen


def test_the_table_follows_lru():
    session = on()
    assert "physical address = frame 0 × 256 + 63 = 63" in words(session, "right*3")
    screen = words(session, "right*4")
    assert "page 0 1 2 3 [4] 5 6 LRU, 3 frames frame - - - 1 [2] - 0" in screen
    assert "Fault: the page was just loaded. Physical address = frame 2 × 256 + 144 = 656" in screen
    said = " ".join(VIEW.describe_fully(session.scene, session.cache))
    assert "loaded into frame 2 in place of page 2" in said
    assert "page 3 in frame 1, page 4 in frame 2 and page 6 in frame 0" in said


@pytest.mark.parametrize("size", [1, 100, 4096])
def test_a_real_trace_against_a_literal_lru(size):
    session = on("quicksort", frames=4)
    addresses = shown_addresses(session.scene, session.cache)
    frame_of = {}
    for t, address in enumerate(addresses[:150], 1):
        page, offset = divmod(address, size)
        fault = page not in frame_of
        if not fault:
            frame = frame_of.pop(page)
        elif len(frame_of) < 4:
            frame = len(frame_of)
        else:
            frame = frame_of.pop(next(iter(frame_of)))
        frame_of[page] = frame
        found = look_up(replace(session.scene, t=t), session.cache, addresses, size, address)
        assert (found.frame_of, found.loaded) == (frame_of, fault)
        assert found.physical_address == frame * size + offset


@pytest.mark.parametrize("table", ["0:1 0:2", "1 1", "0:1 2", "a", "- -", "0:-1", "1" * 20])
def test_a_bad_table_is_refused(table):
    session = on()
    with pytest.raises(InputError, match="page table"):
        PAGE_TABLE.put(session.scene, session.cache, table)


def test_a_question_gives_the_table_but_not_the_answer():
    session = on(page_size=4, address=13, page_table=[[0, 5], [3, 7]])
    scene = replace(session.scene, asked=1)
    drawn = plain_text(VIEW.draw(scene, session.cache, Area(78, 13)))
    assert "frame 5 - - 7" in " ".join(drawn.split())
    assert "[" not in drawn
    assert "= 29" not in drawn
    assert "physical" not in " ".join(VIEW.describe_fully(scene, session.cache))
    assert decode(Scene, encode(scene)) == scene


@pytest.mark.parametrize("source", ["figure-3", "quicksort"])
def test_all_of_the_panel_fits(source):
    session = on(source)
    for session.size in SIZES:
        for part in ("page table", "hysical address", "time t", "pages used", "The offset is"):
            assert part in words(session)
