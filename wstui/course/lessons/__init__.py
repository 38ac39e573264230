"""Lessons."""

from wstui.course.lessons.files import Lesson, course

__all__ = ["Lesson", "course"]
