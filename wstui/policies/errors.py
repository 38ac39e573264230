"""Turns a failure in a user's policy into one message, which says where and when it happened."""

import ast
import linecache
import traceback
from pathlib import Path
from types import CodeType, FunctionType

from wstui.policies.base import Frame, Policy
from wstui.util.errors import InputError
from wstui.util.text import join_words, printable

_LONGEST_MESSAGE = 300
_PACKAGE = str(Path(__file__).parent)


class PolicyError(InputError):
    """A user's policy cannot be loaded, or has failed."""


class ContractError(Exception):
    """A policy's method has returned something that it must not."""

    def __init__(self, method: str, problem: str) -> None:
        super().__init__(problem)
        self.method = method


def located(file: str, line: int | None, problem: str, when: str = "") -> PolicyError:
    """'mine.py, line 7, at reference 4 (page 2): KeyError: 3'."""
    place = [file, f"line {line}" if line else "", when]
    return PolicyError(printable(f"{', '.join(filter(None, place))}: {problem}"))


def describe_error(error: BaseException) -> str:
    """'KeyError: 3'."""
    message = error.msg if isinstance(error, SyntaxError) else str(error)
    words = f"{type(error).__name__}: {message[:_LONGEST_MESSAGE]}".removesuffix(": ")
    if isinstance(error, AttributeError) and isinstance(error.obj, Frame):
        fields = [name for name in dir(error.obj) if not name.startswith("_")]
        if error.name and error.name not in (*fields, "next_use"):
            return f"{words}. A frame has {join_words(fields)}"
    return words


def last_line_in(file: str, error: BaseException) -> int | None:
    """The line of a file that was running when the error was raised."""
    if isinstance(error, SyntaxError) and error.filename == file:
        return error.lineno
    calls = traceback.walk_tb(error.__traceback__)
    lines = [line for call, line in calls if call.f_code.co_filename == file]
    return lines[-1] if lines else None


def is_built_in(policy_class: type[Policy]) -> bool:
    return policy_class.__module__.startswith("wstui.")


def blame(policy_class: type[Policy], error: BaseException, when: str) -> PolicyError:
    """The message for an error that was raised while the policy was running."""
    methods = _methods(policy_class)
    if isinstance(error, ContractError) and error.method in methods:
        code = methods[error.method]
        return located(code.co_filename, _return_line(code), str(error), when)
    for code in methods.values():
        if line := last_line_in(code.co_filename, error):
            return located(code.co_filename, line, describe_error(error), when)

    # No line of the policy ran, so a method could not be called, as when it lacks an argument.
    for name, code in methods.items():
        if f".{name}()" in str(error):
            return located(code.co_filename, code.co_firstlineno, describe_error(error), when)
    files = [code.co_filename for code in methods.values()]
    return located(files[0] if files else policy_class.__name__, None, describe_error(error), when)


def _methods(policy_class: type[Policy]) -> dict[str, CodeType]:
    """The code of each method that the user wrote."""
    found: dict[str, CodeType] = {}
    for ancestor in policy_class.__mro__:
        for name, value in vars(ancestor).items():
            if isinstance(value, FunctionType):
                found.setdefault(name, value.__code__)
    return {name: code for name, code in found.items() if not code.co_filename.startswith(_PACKAGE)}


def _return_line(code: CodeType) -> int:
    """The line of a method's only return statement, or else the method's first line."""
    try:
        module = ast.parse("".join(linecache.getlines(code.co_filename)))
    except (SyntaxError, ValueError):
        return code.co_firstlineno
    for node in ast.walk(module):
        if isinstance(node, ast.FunctionDef) and node.lineno == code.co_firstlineno:
            returns = [each for each in ast.walk(node) if isinstance(each, ast.Return)]
            if len(returns) == 1:
                return returns[0].lineno
    return code.co_firstlineno
