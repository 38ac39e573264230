"""What the tests of the course share, so that a lesson's long work is done only once."""

from functools import cache

import pytest

from wstui.course.lessons.catalog import course
from wstui.state.cache import ResultCache

each_lesson = pytest.mark.parametrize("lesson", course(), ids=lambda lesson: lesson.id)


@cache
def cache_for(number):
    """One for each lesson, since a ResultCache keeps too few results for the whole course."""
    return ResultCache()
