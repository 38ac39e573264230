"""Reading a lesson file into plain values: `read_lesson(path)` gives a `Lesson`.

Only the file's shape is checked here. Its formulas and scenes are worked out a step at a time, in
`steps`. The fields of `Heading` and `Script` are the file's keys, so their names cannot change.
"""

import re
import tomllib
from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from decimal import Decimal
from pathlib import Path
from typing import Any, TypeVar

from wstui.course.lessons.locations import FileSection, LessonError
from wstui.course.lessons.routes import ROUTES, route_named, routes_through
from wstui.readers.bundled import bundled_folder
from wstui.readers.chunks import decode_text
from wstui.state.codec import updated
from wstui.util.errors import InputError, check_whole

VERSION = 2
_LARGEST_FILE = 200_000
_MOST_STEPS = 50
_MOST_MINUTES = 600
_TWO_WORDINGS = re.compile(r"\[\[(?P<screen>[^|]*)\|(?P<plain>.*?)\]\]", re.DOTALL)
_STEP_ID = re.compile(r"[a-z][a-z0-9-]*")
_NEW_IN_VERSION_2 = ("question", "today", "terms", "routes", "id", "was", "keys", "claims")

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
    # What saved progress calls it; and its number in version 1 of the lesson, if it had one.
    id: str = ""
    was: int = 0
    # Keys of the view for the footer, besides those that a goal's solution needs.
    keys: tuple[str, ...] = ()
    # What its words take for granted once it is solved, as formulas for the check.
    claims: tuple[str, ...] = ()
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

    @property
    def id(self) -> str:
        return self.script.id

    @property
    def saved_as(self) -> set[str]:
        """The ids that saved progress may know it by."""
        return {self.id, str(self.script.was)} if self.script.was else {self.id}


@dataclass(frozen=True)
class Heading:
    version: int = VERSION
    title: str = ""
    about: str = ""
    minutes: int = 5
    learned: tuple[str, ...] = ()
    # The opening page: what the lesson answers, and where the learner meets that today.
    question: str = ""
    today: str = ""
    # The terms that it introduces.
    terms: tuple[str, ...] = ()
    routes: tuple[str, ...] = ()


@dataclass(frozen=True)
class Lesson:
    id: str
    # None for a lecturer's own file.
    number: int | None
    heading: Heading
    scene: Mapping[str, Any]
    steps: tuple[LessonStep, ...]
    section: FileSection = field(repr=False)

    @property
    def title(self) -> str:
        return self.heading.title

    @property
    def routes(self) -> tuple[str, ...]:
        """A lecturer's own lesson is on every route, unless it names some."""
        if self.number is None:
            return self.heading.routes or tuple(ROUTES)
        return routes_through(self.number)

    def index_of(self, name: str) -> int:
        """The index of a step, given its id or its number."""
        for index, step in enumerate(self.steps):
            if name in (step.id, str(index + 1)):
                return index
        ids = ", ".join(step.id for step in self.steps)
        raise InputError(f"the lesson has no step {name!r:.40}; its steps are {ids}")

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


def parse_lesson(data: bytes, file: str, id: str, number: int | None = None) -> Lesson:
    """Raises LessonError, which names `file` and a line, for any mistake."""
    text = _decode(data, file)
    table = _parse_toml(text, file)
    section = FileSection(file, 1, tuple(text.split("\n")))
    version = _checked_version(table.get("version"), section)
    _refuse_newer_keys(table, version, section)
    step_tables = table.pop("step", [])
    scene = _pop_changes(table, "scene", section)
    heading = _read_fields(Heading(), table, section, required=("title", "learned"))
    with section.blame("minutes"):
        check_whole("minutes", heading.minutes, 1, _MOST_MINUTES)
    with section.blame("routes"):
        heading = replace(heading, routes=tuple(route_named(name).name for name in heading.routes))
    if not all(term.strip() for term in heading.terms):
        raise section.error("a term cannot be empty", "terms")
    if heading.today and not heading.question:
        raise section.error("today is shown under the opening question, so give one", "today")
    return Lesson(id, number, heading, scene, _read_steps(step_tables, version, section), section)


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


def _checked_version(version: object, section: FileSection) -> int:
    if type(version) is not int or version < 1:
        raise section.error(f"a lesson begins with version = {VERSION}", "version")
    if version > VERSION:
        raise section.error(f"version {version} needs a newer wstui", "version")
    return version


def _refuse_newer_keys(table: Mapping[str, Any], version: int, section: FileSection) -> None:
    for key in table:
        if version == 1 and key in _NEW_IN_VERSION_2:
            raise section.error(f"{key} needs version = 2 at the top of the file", key)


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


def _read_steps(tables: object, version: int, section: FileSection) -> tuple[LessonStep, ...]:
    if not (
        isinstance(tables, list)
        and 1 <= len(tables) <= _MOST_STEPS
        and all(isinstance(table, dict) for table in tables)
    ):
        raise section.error(f"a lesson has 1 to {_MOST_STEPS} steps, each under [[step]]", "step")
    steps: list[LessonStep] = []
    for table, lines in zip(tables, section.split_into_steps(len(tables)), strict=True):
        _refuse_newer_keys(table, version, lines)
        if version == 1:
            table["id"] = str(len(steps) + 1)
        step = _read_step(table, lines)
        if version > 1:
            _check_id(step, steps)
        steps.append(step)
    return tuple(steps)


def _check_id(step: LessonStep, earlier: list[LessonStep]) -> None:
    """An id begins with a letter, since numbers stand for the steps of version 1."""
    if not _STEP_ID.fullmatch(step.id):
        raise step.section.error('an id is small letters, digits and hyphens, as in "hit-2"', "id")
    with step.section.blame("was"):
        check_whole("was", step.script.was, 0, _MOST_STEPS)
    for other in earlier:
        if other.id == step.id:
            raise step.section.error(f"two steps have the id {step.id}", "id")
        if other.saved_as & step.saved_as:
            raise step.section.error(f"two steps have was = {step.script.was}", "was")


def _read_step(table: dict[str, Any], section: FileSection) -> LessonStep:
    scene = _pop_changes(table, "scene", section)
    then = _pop_changes(table, "then", section)
    goal = table.get("goal")
    if isinstance(goal, list):
        table["goal"] = [{"when": part} if isinstance(part, str) else part for part in goal]
    wrong = table.get("wrong")
    for holder in (table, *(wrong if isinstance(wrong, list) else ())):
        if isinstance(holder, dict) and "answer" in holder:
            holder["answer"] = _as_formula(holder["answer"])
    required = ("kind", "id", "text") + (() if table.get("kind") == "read" else ("ask",))
    script = _read_fields(Script(), _with_wording(table, "screen"), section, required)
    plain_script = _read_fields(Script(), _with_wording(table, "plain"), section, required)
    return LessonStep(script, plain_script, scene, then, section)


def _as_formula(answer: object) -> object:
    """A constant answer may be written as a TOML number, true or false."""
    if isinstance(answer, bool):
        return "yes" if answer else "no"
    return f"{Decimal(str(answer)):f}" if isinstance(answer, int | float) else answer


def _with_wording(value: Any, wording: str) -> Any:
    """Keep one side of every `[[screen|plain]]`, at any depth."""
    if isinstance(value, dict):
        return {key: _with_wording(item, wording) for key, item in value.items()}
    if isinstance(value, list):
        return [_with_wording(item, wording) for item in value]
    if isinstance(value, str):
        return _TWO_WORDINGS.sub(lambda match: match[wording], value)
    return value
