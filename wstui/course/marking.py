"""An old name, until the homework checker has moved."""

from wstui.course.answer_types.pages import describe_difference as difference

__all__ = ["difference"]
