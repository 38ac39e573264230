"""What every game has: levels, a seed, a score, a par, rivals, and a replay at the end."""

import secrets
from abc import ABC, abstractmethod
from collections.abc import Sequence
from dataclasses import dataclass
from typing import ClassVar, NamedTuple

from wstui.util.errors import InputError
from wstui.util.text import join_words

# A seed that nobody chose is kept short, so that it is easy to pass on.
_FRESH_SEEDS = 10_000


@dataclass(frozen=True)
class Level:
    # Best scores are saved under this, so it must not change.
    id: str
    title: str
    # What the player is told before playing, and what the level has shown once it is over.
    hint: str
    lesson: str


class Standing(NamedTuple):
    """The score of the player, or of a rival that played the same game by a fixed rule."""

    name: str
    rule: str
    score: int


@dataclass(frozen=True)
class Replay:
    """The costliest choice, beside a better one."""

    # What was chosen, and what that cost.
    summary: str
    # What happens next in both games, a moment at a time.
    steps: tuple[str, ...]


class Game(ABC):
    """One play of one level. The same level, seed and choices always give the same game."""

    # What users type for it, and what the screen calls it.
    name: ClassVar[str]
    title: ClassVar[str]
    # One line for the menu, and the paragraphs of its help.
    about: ClassVar[str]
    rules: ClassVar[tuple[str, ...]]
    levels: ClassVar[Sequence[Level]]
    # What the score measures, as a heading.
    measure: ClassVar[str]
    # What is said in place of a replay.
    flawless: ClassVar[str]

    # The score of a simple rule that knows no more than the player does.
    par: int

    def __init__(self, level_number: int = 1, seed: int | None = None) -> None:
        """Levels count from 1. Without a seed, the game is a new one."""
        self.level_number = level_number
        self.seed = secrets.randbelow(_FRESH_SEEDS) if seed is None else seed

    @classmethod
    def level_named(cls, text: str) -> int:
        """A level's number, from its number or its id. Raises InputError if there is none."""
        for number, level in enumerate(cls.levels, 1):
            if text.strip().lower() in (str(number), level.id):
                return number
        ids = join_words([level.id for level in cls.levels], "or")
        raise InputError(
            f"the level of {cls.name} must be from 1 to {len(cls.levels)}, or {ids}, "
            f"not {text!r:.40}"
        )

    @staticmethod
    @abstractmethod
    def lead(score: int, par: int) -> int:
        """How much better a score is than par. It is negative for a worse one."""

    @staticmethod
    @abstractmethod
    def describe_score(score: int) -> str:
        """A score with its unit."""

    @property
    @abstractmethod
    def goal(self) -> str:
        """All that a newcomer must know to begin."""

    @property
    @abstractmethod
    def over(self) -> bool: ...

    @property
    @abstractmethod
    def score(self) -> int:
        """The player's score so far."""

    @property
    @abstractmethod
    def rivals(self) -> list[Standing]:
        """The rivals' scores so far. None of them gives the future away."""

    @property
    @abstractmethod
    def news(self) -> str:
        """What came of the latest choice."""

    @property
    @abstractmethod
    def par_rule(self) -> str:
        """A sentence that says how par was made."""

    @abstractmethod
    def replay(self) -> Replay | None:
        """For a game that is over: its costliest choice, or None if no choice cost anything."""

    @property
    def level(self) -> Level:
        return self.levels[self.level_number - 1]

    @property
    def standings(self) -> list[Standing]:
        return [Standing("You", "", self.score), *self.rivals]

    @property
    def made_par(self) -> bool:
        return self.lead(self.score, self.par) >= 0

    @property
    def verdict(self) -> str:
        score = self.describe_score(self.score)
        par = self.describe_score(self.par)
        lead = self.lead(self.score, self.par)
        if lead > 0:
            return f"You beat par: {score}, where par is {par}."
        if lead == 0:
            return f"You made par: {score}."
        return f"You missed par: {score}, where par is {par}."

    @property
    def command(self) -> str:
        """The command line that plays this very game."""
        return f"wstui play {self.name} --level {self.level_number} --seed {self.seed}"

    @property
    def earns_next_level(self) -> bool:
        return self.made_par and self.level_number < len(self.levels)

    def next_game(self) -> "Game":
        """A new game: at the next level if that has been earned, and otherwise at this one."""
        return type(self)(self.level_number + 1 if self.earns_next_level else self.level_number)

    def restarted(self) -> "Game":
        return type(self)(self.level_number, self.seed)
