"""Reading a lesson file into plain values: `read_lesson(path)` gives a `Lesson`.

Only the file's shape is checked here. Its formulas and scenes are worked out a step at a time, in
`steps`. The fields of `Heading` and `Script` are the file's keys, so their names cannot change.
"""

import re
import tomllib
from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from pathlib import Path
from typing import Any, TypeVar

from wstui.course.lessons.locations import FileSection, LessonError
from wstui.model.locality import check_whole
from wstui.readers.bundled import bundled_folder
from wstui.readers.chunks import decode_text
from wstui.state.codec import updated
from wstui.util.errors import InputError

VERSION = 1
_LARGEST_FILE = 200_000
_MOST_STEPS = 50
_MOST_MINUTES = 600
_TWO_WORDINGS = re.compile(r"\[\[(?P<screen>[^|]*)\|(?P<plain>.*?)\]\]", re.DOTALL)

Fields = TypeVar("Fields")


@dataclass(frozen=True)
class Option:
    """One of a choice's options. The model decides it, by `when`, wherever it can."""

    text: str
    reply: str = ""
    when: str = ""
    right: bool = False


@dataclass(frozen=True)
class WrongAnswer:
    """A wrong answer that the lesson expects, as a formula, and what to say to it."""

    answer: str
    reply: str


@dataclass(frozen=True)
class Condition:
    """Part of a goal, and what to say while it does not hold."""

    when: str
    reply: str = ""


@dataclass(frozen=True)
class Script:
    """What a step says and asks. Its kind decides which of the later fields it may have."""

    kind: str = ""
    text: str = ""
    ask: str = ""
    hints: tuple[str, ...] = ()
    explain: str = ""
    answer: str = ""
    within: float = 0.0
    wrong: tuple[WrongAnswer, ...] = ()
    predict: bool = False
    options: tuple[Option, ...] = ()
    goal: tuple[Condition, ...] = ()
    solution: tuple[str, ...] = ()
    watch: bool = False


@dataclass(frozen=True)
class LessonStep:
    script: Script
    # The same, worded for --plain, which has no screen to point at.
    plain_script: Script
    # Changes to the lesson's scene; and further changes, for once the step is solved.
    scene: Mapping[str, Any]
    then: Mapping[str, Any]
    section: FileSection


@dataclass(frozen=True)
class Heading:
    version: int = VERSION
    title: str = ""
    about: str = ""
    minutes: int = 5
    learned: tuple[str, ...] = ()


@dataclass(frozen=True)
class Lesson:
    id: str
    # Its place in the course; 0 for a lecturer's own file.
    number: int
    heading: Heading
    scene: Mapping[str, Any]
    steps: tuple[LessonStep, ...]
    section: FileSection = field(repr=False)

    @property
    def title(self) -> str:
        return self.heading.title

    def worded_for_plain(self) -> "Lesson":
        """The lesson with the second wording of each `[[for the screen|for --plain]]`."""
        steps = tuple(replace(step, script=step.plain_script) for step in self.steps)
        return replace(self, steps=steps)


def read_lesson(path: Path) -> Lesson:
    """A lesson of the course is named like 03-window.toml, and has the id `window`."""
    try:
        if path.exists() and not path.is_file():
            raise InputError(f"{path} is not a lesson file")
        with path.open("rb") as file:
            data = file.read(_LARGEST_FILE + 1)
        in_course = path.resolve().parent == bundled_folder("lessons").resolve()
    except OSError as error:
        raise InputError(f"cannot read {path}: {error.strerror or error}") from error
    name = re.fullmatch(r"(?P<number>[0-9]+)-(?P<id>.+)", path.stem)
    if in_course and name:
        return parse_lesson(data, str(path), name["id"], int(name["number"]))
    return parse_lesson(data, str(path), path.name)


def parse_lesson(data: bytes, file: str, id: str, number: int = 0) -> Lesson:
    """Raises LessonError, which names `file` and a line, for any mistake."""
    text = _decode(data, file)
    table = _parse_toml(text, file)
    section = FileSection(file, 1, tuple(text.split("\n")))
    _check_version(table.get("version"), section)
    step_tables = table.pop("step", [])
    scene = _pop_changes(table, "scene", section)
    heading = _read_fields(Heading(), table, section, required=("title", "learned"))
    with section.blame("minutes"):
        check_whole("minutes", heading.minutes, 1, _MOST_MINUTES)
    return Lesson(id, number, heading, scene, _read_steps(step_tables, section), section)


def _decode(data: bytes, file: str) -> str:
    if len(data) > _LARGEST_FILE:
        raise LessonError(f"{file}:1: a lesson is at most {_LARGEST_FILE:,} bytes")
    return decode_text(data)


def _parse_toml(text: str, file: str) -> dict[str, Any]:
    try:
        return tomllib.loads(text)
    except (ValueError, RecursionError) as error:
        at = re.search(r"at line (\d+)", str(error))
        line = int(at[1]) if at else text.rstrip("\n").count("\n") + 1
        raise LessonError(f"{file}:{line}: this is not TOML: {error}") from error


def _check_version(version: object, section: FileSection) -> None:
    if type(version) is int and version > VERSION:
        raise section.error(f"version {version} needs a newer wstui", "version")
    if version != VERSION:
        raise section.error(f"a lesson begins with version = {VERSION}", "version")


def _pop_changes(table: dict[str, Any], key: str, section: FileSection) -> Mapping[str, Any]:
    changes = table.pop(key, {})
    if not isinstance(changes, dict):
        raise section.error(f"{key} must be a table, such as {{ t = 5 }}", key)
    return changes


def _read_fields(
    defaults: Fields, table: Mapping[str, Any], section: FileSection, required: tuple[str, ...]
) -> Fields:
    """One key at a time, so that a mistake gets that key's line."""
    fields = defaults
    for key, item in table.items():
        with section.blame(key):
            fields = updated(fields, {key: item})
    for key in required:
        if not getattr(fields, key):
            raise section.error(f"{key} is missing", key)
    return fields


def _read_steps(tables: object, section: FileSection) -> tuple[LessonStep, ...]:
    if not (
        isinstance(tables, list)
        and 1 <= len(tables) <= _MOST_STEPS
        and all(isinstance(table, dict) for table in tables)
    ):
        raise section.error(f"a lesson has 1 to {_MOST_STEPS} steps, each under [[step]]", "step")
    return tuple(map(_read_step, tables, section.split_into_steps(len(tables))))


def _read_step(table: dict[str, Any], section: FileSection) -> LessonStep:
    scene = _pop_changes(table, "scene", section)
    then = _pop_changes(table, "then", section)
    goal = table.get("goal")
    if isinstance(goal, list):
        table["goal"] = [{"when": part} if isinstance(part, str) else part for part in goal]
    required = ("kind", "text", "ask")
    script = _read_fields(Script(), _with_wording(table, "screen"), section, required)
    plain_script = _read_fields(Script(), _with_wording(table, "plain"), section, required)
    return LessonStep(script, plain_script, scene, then, section)


def _with_wording(value: Any, wording: str) -> Any:
    """Keep one side of every `[[screen|plain]]`, at any depth."""
    if isinstance(value, dict):
        return {key: _with_wording(item, wording) for key, item in value.items()}
    if isinstance(value, list):
        return [_with_wording(item, wording) for item in value]
    if isinstance(value, str):
        return _TWO_WORDINGS.sub(lambda match: match[wording], value)
    return value
