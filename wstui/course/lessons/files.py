"""Lesson files, read into plain values. docs/lessons.md describes the format."""

import re
import tomllib
from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from functools import cache
from pathlib import Path
from typing import Any, TypeVar

from wstui.course.places import LessonError, Place, places
from wstui.model.locality import check_whole
from wstui.readers.bundled import bundled_folder
from wstui.state.codec import updated
from wstui.util.errors import InputError
from wstui.util.text import suggestion

VERSION = 1
_LARGEST_FILE = 200_000
_MOST_STEPS = 50
# [[Words that point at the screen|words for a listener]]
_EITHER = re.compile(r"\[\[([^|]*)\|(.*?)\]\]", re.DOTALL)

Fields = TypeVar("Fields")


@dataclass(frozen=True)
class Option:
    """One of a choice's options. The model decides it, by `when`, wherever it can."""

    text: str
    reply: str = ""
    when: str = ""
    right: bool = False


@dataclass(frozen=True)
class Wrong:
    """A wrong answer that the lesson expects."""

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
    wrong: tuple[Wrong, ...] = ()
    predict: bool = False
    options: tuple[Option, ...] = ()
    goal: tuple[Condition, ...] = ()
    solution: tuple[str, ...] = ()
    watch: bool = False


@dataclass(frozen=True)
class LessonStep:
    script: Script
    # The same, as it is put to someone who cannot see the screen.
    heard: Script
    # Changes to the lesson's scene; and further changes, for once the step is solved.
    scene: Mapping[str, Any]
    then: Mapping[str, Any]
    place: Place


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
    place: Place = field(repr=False)

    @property
    def title(self) -> str:
        return self.heading.title

    @property
    def by_ear(self) -> "Lesson":
        return replace(self, steps=tuple(replace(step, script=step.heard) for step in self.steps))


def parse_lesson(data: bytes, file: str, id: str, number: int = 0) -> Lesson:
    text, table = _toml(data, file)
    steps = table.pop("step", [])
    if not isinstance(steps, list) or not all(isinstance(step, dict) for step in steps):
        steps = []
    whole, step_places = places(file, text, len(steps))
    version = table.get("version")
    if type(version) is int and version > VERSION:
        raise whole.error(f"version {version} needs a newer wstui", "version")
    if version != VERSION:
        raise whole.error(f"a lesson begins with version = {VERSION}", "version")
    scene = _changes(table, "scene", whole)
    heading = _fields(Heading(), table, whole, ("title", "learned"))
    with whole.blame("minutes"):
        check_whole("minutes", heading.minutes, 1, 600)
    if not 1 <= len(steps) <= _MOST_STEPS:
        raise whole.error(f"a lesson has 1 to {_MOST_STEPS} steps, each under [[step]]", "step")
    read = tuple(_step(step, place) for step, place in zip(steps, step_places, strict=True))
    return Lesson(id, number, heading, scene, read, whole)


def _toml(data: bytes, file: str) -> tuple[str, dict[str, Any]]:
    if len(data) > _LARGEST_FILE:
        raise LessonError(f"{file}:1: a lesson is at most {_LARGEST_FILE:,} bytes")
    try:
        text = data.decode("utf-8-sig")
        return text, tomllib.loads(text)
    except UnicodeDecodeError as error:
        line = data.count(b"\n", 0, error.start) + 1
        raise LessonError(f"{file}:{line}: this is not UTF-8 text") from error
    except (ValueError, RecursionError) as error:
        at = re.search(r"at line (\d+)", str(error))
        line = int(at[1]) if at else len(data.splitlines())
        raise LessonError(f"{file}:{line}: this is not TOML: {error}") from error


def _changes(table: dict[str, Any], key: str, place: Place) -> Mapping[str, Any]:
    changes = table.pop(key, {})
    if not isinstance(changes, dict):
        raise place.error(f"{key} must be a table, such as {{ t = 5 }}", key)
    return changes


def _fields(
    value: Fields, table: Mapping[str, Any], place: Place, needed: tuple[str, ...]
) -> Fields:
    for key, item in table.items():
        with place.blame(key):
            value = updated(value, {key: item})
    for key in needed:
        if not getattr(value, key):
            raise place.error(f"{key} is missing", key)
    return value


def _step(table: dict[str, Any], place: Place) -> LessonStep:
    scene, then = _changes(table, "scene", place), _changes(table, "then", place)
    if isinstance(goal := table.get("goal"), list):
        table["goal"] = [{"when": part} if isinstance(part, str) else part for part in goal]
    seen, heard = (
        _fields(Script(), _worded(table, side), place, ("kind", "text", "ask"))
        for side in (r"\1", r"\2")
    )
    return LessonStep(seen, heard, scene, then, place)


def _worded(value: Any, side: str) -> Any:
    if isinstance(value, dict):
        return {key: _worded(item, side) for key, item in value.items()}
    if isinstance(value, list):
        return [_worded(item, side) for item in value]
    return _EITHER.sub(side, value) if isinstance(value, str) else value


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
    if in_course and (name := re.fullmatch(r"([0-9]+)-(.+)", path.stem)):
        return parse_lesson(data, str(path), name[2], int(name[1]))
    return parse_lesson(data, str(path), path.name)


def lesson_files(folder: Path) -> list[Path]:
    return sorted(folder.glob("*.toml"))


@cache
def course() -> tuple[Lesson, ...]:
    return tuple(map(read_lesson, lesson_files(bundled_folder("lessons"))))


def lesson_named(name: str) -> Lesson:
    """A lesson of the course, by its number or its id."""
    for lesson in course():
        if name.lower().lstrip("0") in (
            lesson.id,
            str(lesson.number),
            f"{lesson.number}-{lesson.id}",
        ):
            return lesson
    near = suggestion(name, [lesson.id for lesson in course()])
    raise InputError(f"there is no lesson or file {name!r}{near or '; see wstui learn --list'}")


def following(lesson: Lesson) -> Lesson | None:
    return next((other for other in course() if 0 < lesson.number < other.number), None)
