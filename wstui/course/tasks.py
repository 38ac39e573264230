"""The old name of `lessons.steps.prepare_step`, until the classroom has moved."""

from wstui.course.lessons.steps import prepare_step as task

__all__ = ["task"]
