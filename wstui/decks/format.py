"""Reads and writes a deck as a JSON file, with `read_deck` and `write_deck`.

The first step of a slide holds its whole scene. Each later step holds only what it changes.
Version 2 adds a step's `text`, `notes` and `poll`, so a file of version 1 is read in the same way.
"""

import json
import re
from dataclasses import dataclass
from typing import Any

from wstui.decks.deck import Deck, Slide, SlidePoll, SlideStep, TraceFile
from wstui.readers.chunks import decode_text
from wstui.state.codec import decode, encode, updated
from wstui.state.scene import Scene
from wstui.util.errors import InputError

VERSION = 2
LARGEST = 16 << 20
_NAME = "wstui deck"


@dataclass(frozen=True)
class _WrittenStep:
    scene: dict[str, Any] | None = None
    caption: str = ""
    check: str = ""
    text: str | None = None
    notes: str = ""
    poll: SlidePoll | None = None


@dataclass(frozen=True)
class _WrittenSlide:
    # A slide that leaves them out is just its title.
    steps: tuple[_WrittenStep, ...] = (_WrittenStep(text=""),)
    title: str = ""


@dataclass(frozen=True)
class _WrittenDeck:
    format: str
    version: int
    slides: tuple[_WrittenSlide, ...]
    files: tuple[TraceFile, ...] = ()


def is_deck(start: bytes) -> bool:
    """Whether a file that starts so is meant as a deck, even if it is damaged further on."""
    return bool(re.search(rf'"format"\s*:\s*"{_NAME}"', decode_text(start)))


def read_deck(data: bytes) -> Deck:
    """The deck in a file, in any encoding that traces have. Raises InputError if it is damaged."""
    written = decode(_WrittenDeck, _parse(data))
    slides = []
    for number, slide in enumerate(written.slides, 1):
        if not slide.steps:
            raise InputError(f"slide {number} has no steps")
        scene = Scene()
        steps: list[SlideStep] = []
        for step in slide.steps:
            try:
                scene = updated(scene, step.scene or {})
                steps.append(
                    SlideStep(scene, step.caption, step.check, step.text, step.notes, step.poll)
                )
            except InputError as error:
                raise InputError(f"slide {number}, step {len(steps) + 1}: {error}") from None
        slides.append(Slide(slide.title, tuple(steps)))
    return Deck(tuple(slides), written.files)


def _parse(data: bytes) -> dict[str, Any]:
    if len(data) > LARGEST:
        raise InputError(f"a deck may take {LARGEST >> 20} MB at most")
    try:
        parsed = json.loads(decode_text(data))
    except json.JSONDecodeError as error:
        place = f"line {error.lineno}, column {error.colno}"
        raise InputError(f"{place}: this is not valid JSON. {error.msg}") from None
    except (ValueError, RecursionError) as error:
        raise InputError(f"this is not JSON that a deck can hold: {error}") from None
    if not isinstance(parsed, dict) or parsed.get("format") != _NAME:
        raise InputError(f'this is not a deck, which begins {{"format": "{_NAME}"')
    version = decode(int, parsed.get("version"), "version")
    if version > VERSION:
        raise InputError(f"this deck is of version {version}, and needs a newer wstui")
    return parsed


def write_deck(deck: Deck) -> str:
    """A line for each caption and each scene, so that the file can be edited and compared."""
    slides = ",\n".join(map(_write_slide, deck.slides))
    head = f'{{"format": "{_NAME}", "version": {VERSION},\n "files": {_json(encode(deck.files))},'
    return f'{head}\n "slides": [\n{slides}\n]}}\n'


def _write_slide(slide: Slide) -> str:
    steps = []
    before = None
    for step in slide.steps:
        scene = encode(step.scene)
        lines = [f'"caption": {_json(step.caption)}']
        if step.text is not None:
            lines.append(f'"text": {_json(step.text)}')
        if step.notes:
            lines.append(f'"notes": {_json(step.notes)}')
        if step.poll:
            lines.append(f'"poll": {_json(_changes(encode(SlidePoll()), encode(step.poll)))}')
        lines.append(f'"check": {_json(step.check)}, "scene": {_json(_changes(before, scene))}')
        steps.append("    {" + ",\n     ".join(lines) + "}")
        before = scene
    return f'  {{"title": {_json(slide.title)}, "steps": [\n' + ",\n".join(steps) + "]}"


def _changes(before: Any, after: Any) -> Any:
    """The parts of `after` that differ from `before`, at any depth."""
    if not (isinstance(before, dict) and isinstance(after, dict)):
        return after
    return {key: _changes(before[key], after[key]) for key in after if before[key] != after[key]}


def _json(value: object) -> str:
    return json.dumps(value, ensure_ascii=False)
