"""A new kind of answer: a whole number that must be written in binary.

This file is wstui with that one addition, so a lesson can have steps with `kind = "binary"`:

    python docs/examples/binary_answer.py learn docs/examples/binary_answer.toml
"""

import re
import sys

from wstui.cli import main
from wstui.course.answer_types import register
from wstui.course.question import AnswerType, Question
from wstui.course.values import Value
from wstui.util.errors import InputError


class Binary(AnswerType[int]):
    name = "binary"

    def accepts(self, value: Value) -> bool:
        return type(value) is int and value >= 0

    def parse(self, question: Question, text: str) -> int:
        digits = text.replace(" ", "")
        if not re.fullmatch("[01]{1,64}", digits):
            raise InputError("Use only the digits 0 and 1.")
        return int(digits, 2)

    def format(self, value: Value) -> str:
        return f"{value:b}"

    def instructions(self, question: Question) -> str:
        return "Type a binary number."


register(Binary())

if __name__ == "__main__":
    sys.exit(main(sys.argv[1:]))
