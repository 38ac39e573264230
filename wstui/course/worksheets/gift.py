"""A question bank as GIFT, the text format that Moodle imports: `write_bank(title, groups)`.

Each group becomes a category, from which a quiz can draw one question at random for each student.
"""

import re
from collections.abc import Sequence
from html import escape

from wstui.course.worksheets.bank import Answer, BankQuestion, Group
from wstui.util.text import count, printable

_SPECIAL = re.compile(r"[\\:#={}~]")
# Moodle would take these escaped, but other readers end a piece of feedback at any of them.
_ENDS_FEEDBACK = re.compile(r"[={}~]")


def write_bank(title: str, groups: Sequence[Group]) -> bytes:
    blocks = []
    for group in groups:
        # GIFT has no place for marks, so the name tells the lecturer.
        name = f"{group.name} ({count(group.marks, 'mark')})"
        blocks.append(f"$CATEGORY: {_category(title)}/{_category(name)}")
        blocks += map(_question, group.questions)
    return ("\n\n".join(blocks) + "\n").encode()


def _category(name: str) -> str:
    """Moodle never undoes escapes in a category, and a slash there starts a subcategory."""
    return " ".join(re.sub(r"[\\/{}<>$]", " ", printable(name)).split()) or "Homework"


def _question(question: BankQuestion) -> str:
    opening = "{#" if question.kind == "number" else "{"
    lines = [f"::{_escaped(question.name)}::[html]{_escaped(question.html)} {opening}"]
    for answer in question.answers:
        reply = f"#{_feedback(answer.reply)}" if answer.reply else ""
        lines.append(f"    {_answer(question, answer)}{reply}")
    lines.append(f"    ####{_feedback(question.feedback_html)}")
    lines.append("}")
    return "\n".join(lines)


def _answer(question: BankQuestion, answer: Answer) -> str:
    if question.kind == "choice":
        sign = "=" if answer.right else "~"
        return sign + _escaped(escape(answer.text, quote=False))
    sign = "=" if answer.right else "=%0%"
    if question.kind == "number":
        return f"{sign}{answer.text}:{answer.tolerance:f}"
    return sign + _escaped(answer.text)


def _escaped(text: str) -> str:
    return _SPECIAL.sub(r"\\\g<0>", text)


def _feedback(html: str) -> str:
    return _escaped(_ENDS_FEEDBACK.sub(lambda match: f"&#{ord(match[0])};", html))
