"""Old names, until the classroom and the homework checker have moved."""

from wstui.course.answer_types.pages import describe_difference as difference
from wstui.course.question import Marked, Question

mark = Question.mark

__all__ = ["Marked", "difference", "mark"]
