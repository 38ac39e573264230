"""Lessons: from a TOML file to a learner's run through it. docs/lessons.md gives the format.

`files` reads a file into a `Lesson`, and `catalog` finds those of the course. `steps` works out
one step's scene, words and answer, with `scenes`, `prose` and `goals`. `run` is a learner's way
through the steps, `layout` arranges a step on screen, and `check` is `wstui learn --check`.
"""

from wstui.course.lessons.catalog import course
from wstui.course.lessons.files import Lesson

__all__ = ["Lesson", "course"]
