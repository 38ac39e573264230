"""What the tests of the course share, so that a lesson's long work is done only once."""

from functools import cache
from pathlib import Path

import pytest

from wstui.course.lessons.catalog import course
from wstui.course.lessons.files import read_lesson
from wstui.state.cache import ResultCache

# A lesson for tests of the machinery, so that the course's own can be reworded freely.
WINDOW_FILE = Path(__file__).parent / "course" / "window.toml"
WINDOW = read_lesson(WINDOW_FILE)

each_lesson = pytest.mark.parametrize("lesson", course(), ids=lambda lesson: lesson.id)


@cache
def cache_for(number):
    """One for each lesson, since a ResultCache keeps too few results for the whole course."""
    return ResultCache()
