"""The lines that the screen shows under a question: hints, and replies to answers.

They are here, and not in `wstui.ui`, because the check of a lesson file measures them too.
"""

from wstui.course.attempt import Challenge
from wstui.course.question import Marked
from wstui.render.glyphs import RIGHT
from wstui.render.line import Line, padded, wrap
from wstui.render.theme import BAD, GOOD, KEY


def hint_line(challenge: Challenge, index: int) -> Line:
    hints = challenge.hints
    return Line((f"Hint {index + 1} of {len(hints)}.", KEY), " ", hints[index])


def wrong_line(reply: str) -> Line:
    return Line(("Not yet.", BAD), " ", reply)


def earlier_line(reply: str) -> Line:
    """The reply to a wrong answer that has since been changed."""
    return Line(("Earlier:", KEY), " ", reply)


def right_line(explanation: str) -> Line:
    return Line((f"{RIGHT} Right.", GOOD), " ", explanation)


def result_line(result: Marked) -> Line:
    """How an attempt ended: with a right answer, or with the learner giving up."""
    if result.right:
        return right_line(result.reply)
    return Line(("That is the answer.", KEY), " ", result.reply)


def feedback_lines(challenge: Challenge, feedback: Line, width: int) -> list[Line]:
    """`feedback`, with blank rows for any hint or reply, so the view stays still when one comes."""
    hints = [hint_line(challenge, index) for index in range(len(challenge.hints))]
    replies = [wrong_line(slip.reply) for slip in challenge.slips]
    rows = max(len(wrap(width, line)) for line in (*hints, *replies))
    return padded(wrap(width, feedback), rows)
