"""Lessons: from a TOML file to a learner's run through it. docs/lessons.md gives the format.

`files` reads a file into a `Lesson`, `catalog` finds those of the course, and `routes` orders them.
`steps` works out one step's scene, words and answer, with `scenes`, `prose` and `goals`.
`run` is a learner's way through the steps, and `layout` arranges a step on screen. `check` and
`terms` are `wstui learn --check`.
"""

from wstui.course.lessons.catalog import course
from wstui.course.lessons.files import Lesson

__all__ = ["Lesson", "course"]
