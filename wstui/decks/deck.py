"""A deck is a list of slides, and a slide is a list of steps: each a Scene with a caption.

A Deck never changes. Each way of editing one returns another, which makes undoing simple.
"""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import Literal, TypeAlias

from wstui.state.scene import Scene, Source
from wstui.util.errors import InputError

LONGEST_CAPTION = 400
_LONGEST_TEXT = 1200
# A slide's number and a step's, both from 0.
Place: TypeAlias = tuple[int, int]


@dataclass(frozen=True)
class SlidePoll:
    """A question for the room. The model answers the two kinds that ask what comes next."""

    kind: Literal["choice", "number", "next victim", "next reference"] = "choice"
    question: str = ""
    choices: tuple[str, ...] = ()
    # A choice's letter or words, or a number. A poll that asks for opinions has none.
    answer: str | float = ""
    # How far out a number may be.
    within: float = 0
    explain: str = ""


@dataclass(frozen=True)
class SlideStep:
    scene: Scene
    caption: str = ""
    # What `fingerprint` gave when the step was made. A step written by hand has none.
    check: str = ""
    # If there is any, even an empty one, it is shown with the slide's title in place of the scene.
    text: str | None = None
    # They are for the lecturer alone.
    notes: str = ""
    poll: SlidePoll | None = None

    def __post_init__(self) -> None:
        if len(self.text or "") > _LONGEST_TEXT:
            raise InputError(f"a slide's text holds {_LONGEST_TEXT:,} characters at most")
        if len(self.caption) > LONGEST_CAPTION:
            raise InputError(
                f"a caption holds {LONGEST_CAPTION} characters, not {len(self.caption)}"
            )


@dataclass(frozen=True)
class Slide:
    title: str
    steps: tuple[SlideStep, ...]


@dataclass(frozen=True)
class TraceFile:
    """Where a loaded source is to be found, starting from the deck's folder."""

    source: Source
    path: str


@dataclass(frozen=True)
class Deck:
    slides: tuple[Slide, ...] = ()
    files: tuple[TraceFile, ...] = ()

    @property
    def places(self) -> list[Place]:
        """Every step's place, in the order of the lecture."""
        return [
            (slide_number, step_number)
            for slide_number, slide in enumerate(self.slides)
            for step_number in range(len(slide.steps))
        ]

    def __getitem__(self, place: Place) -> SlideStep:
        slide_number, step_number = place
        return self.slides[slide_number].steps[step_number]

    def nearest(self, place: Place) -> Place:
        """The place, or the last one before it if the deck no longer has it."""
        return max((each for each in self.places if each <= place), default=(0, 0))

    def with_slides(self, start: int, stop: int, slides: Sequence[Slide]) -> "Deck":
        """With other slides in place of those from start up to stop."""
        return replace(self, slides=(*self.slides[:start], *slides, *self.slides[stop:]))

    def with_steps(self, place: Place, dropped: int, steps: Sequence[SlideStep]) -> "Deck":
        """With some steps dropped at a place, and others put there. Drops an empty slide."""
        number, start = place
        slide = self.slides[number]
        kept = (*slide.steps[:start], *steps, *slide.steps[start + dropped :])
        return self.with_slides(number, number + 1, [replace(slide, steps=kept)] if kept else [])

    def with_title(self, number: int, title: str) -> "Deck":
        return self.with_slides(number, number + 1, [replace(self.slides[number], title=title)])

    def swapped(self, first: int, second: int) -> "Deck":
        slides = list(self.slides)
        slides[first], slides[second] = slides[second], slides[first]
        return replace(self, slides=tuple(slides))
