"""Every view and panel is whole at every size, in Unicode and in ASCII."""

import re

import pytest

from tests.driving import SIZES, press, session_on
from wstui.render.line import Line

# There is a picture to look at after each group of keys.
VIEWS = "1|g type:60% enter|m|m 3|v|v|4|v|v|v|v|p|5|v|v|v|v|v|v|v"
MACHINES = "2|pagedown|a*12 pagedown|enter|enter p pagedown|m down enter|right*30"
SOURCES = (
    "figure-3",
    "7 0 1 2 0 3 0 4 2 3 0 3 2 1 2 0 1 7 0 1",
    "main loop data main stack loop heap data main printf stack loop",
    "overlapping",
)

# A line of C may be longer than any screen.
SOURCE_LINE = re.compile(r"[ \d,▶>]+\d  .*[;{)]")


@pytest.fixture
def crops(monkeypatch):
    """The text of every line that is cut short."""
    found, crop = [], Line.cropped

    def noted(line, width):
        if len(line.text.rstrip()) > width and not SOURCE_LINE.fullmatch(line.text):
            found.append(line.text)
        return crop(line, width)

    monkeypatch.setattr(Line, "cropped", noted)
    return found


def look_at(session, script, crops):
    for keys in script.split("|"):
        press(session, keys)
        for session.size in SIZES:
            for session.ascii in (False, True):
                crops.clear()
                press(session)
                assert not crops, (session.scene, session.size, session.ascii)


def test_the_views_of_a_string(crops):
    first = session_on()
    for source in SOURCES:
        session = session_on(source)
        # What does not depend on the string is then worked out once.
        session.cache = first.cache
        look_at(session, VIEWS, crops)


def test_the_machines(crops):
    look_at(session_on(), MACHINES, crops)


def test_the_long_numbers_and_names_of_a_real_trace(crops):
    look_at(session_on("quicksort"), "1|g type:60% enter|m|3|v|5|v*3|v|v|v", crops)


def test_a_cropped_line_is_noticed(crops):
    press(session_on("a " + "long_name" * 7))
    assert crops
