"""The game of choosing victims: at each page fault, the player says which page leaves memory.

The player is one more policy on the ordinary runner, so every fault is counted by the code that
counts those of FIFO, LRU and OPT. Call `evict` until the game is `over`.

The cost of a choice is how much it raises the fewest faults that are still possible. So the costs
of all the choices add up to the distance between the player and OPT.
"""

from collections import deque
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import count as counting
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from wstui.games.base import Game, Replay, Standing
from wstui.games.victims_levels import LEVELS, VictimsLevel
from wstui.model.index import GapIndex
from wstui.model.locality import random_stream
from wstui.model.trace import Trace
from wstui.policies.base import Frame
from wstui.policies.builtin.classic import Opt
from wstui.policies.info import PolicyInfo, info_of
from wstui.policies.registry import policy_named
from wstui.policies.runner import Runner
from wstui.policies.settings import PolicySettings
from wstui.util.errors import InputError
from wstui.util.text import count, join_words

_RIVAL_RULES = {
    "fifo": "removes the page that came in first",
    "lru": "removes the page unused for longest",
    "mru": "removes the page that was used last",
    "opt": "sees the future, and cannot be beaten",
}
# F marks a fault, so no page is called that.
_PAGE_NAMES = "ABCDEGHJKLMN"
# A game is worth playing only if par takes this many choices.
_LEAST_CHOICES = 7


class Player(Opt):
    """Takes the victims that it has been given, in order. After those, it plays perfectly."""

    def __init__(self) -> None:
        self.victims: deque[str] = deque()

    def victim(self, frames: Sequence[Frame]) -> Frame:
        if not self.victims:
            return super().victim(frames)
        page = self.victims.popleft()
        return next(frame for frame in frames if frame.page == page)


_PLAYER = info_of(Player)


class Moment(NamedTuple):
    """One reference, and the page in each frame after it."""

    page: str
    fault: bool
    victim: str | None
    memory: tuple[str, ...]


class Resident(NamedTuple):
    """What the player knows about a page in memory. Times are in references before this one."""

    page: str
    last_used: int
    # In the whole game, and not only since it was loaded.
    uses: int


class VictimChoice(NamedTuple):
    t: int
    victim: str


@dataclass(frozen=True)
class VictimsReplay(Replay):
    """Both games have a moment for each step, from the time `t` of the choice."""

    t: int
    yours: tuple[Moment, ...]
    better: tuple[Moment, ...]


class _Run:
    """A policy at work on a string, with a record of each reference."""

    def __init__(self, policy: PolicyInfo, frames: int, gaps: GapIndex) -> None:
        self.runner = Runner(policy, PolicySettings(frames=frames), gaps.trace, gaps.ahead)
        self.moments: list[Moment] = []

    @property
    def ended(self) -> bool:
        return self.runner.t == len(self.runner.trace)

    @property
    def needs_victim(self) -> bool:
        runner = self.runner
        is_full = len(runner.frames) == runner.capacity
        return is_full and runner.trace.references[runner.t] not in runner.frame_of

    def give(self, victims: Iterable[str]) -> None:
        assert isinstance(self.runner.policy, Player)
        self.runner.policy.victims.extend(victims)

    def step(self) -> None:
        runner = self.runner
        page = runner.trace.labels[runner.trace.references[runner.t]]
        faults_before = runner.faults
        runner.advance(runner.t + 1)
        victim = next(iter(runner.evicted)).page if runner.evicted_at == runner.t else None
        memory = tuple(frame.page for frame in runner.frames)
        self.moments.append(Moment(page, runner.faults > faults_before, victim, memory))

    def to_end(self) -> list[Moment]:
        while not self.ended:
            self.step()
        return self.moments


def faults_in(moments: Iterable[Moment]) -> int:
    return sum(moment.fault for moment in moments)


class VictimsGame(Game):
    name = "victims"
    title = "Who leaves memory?"
    about = "Memory is full, and a program needs one more page. You choose which must go."
    rules = (
        "A program's data is cut into pieces called pages. It asks for them one at a time, and "
        "each request is called a reference. Memory has room for only a few pages.",
        "A page that is in memory costs nothing. Any other must be fetched from the disk, which "
        "is slow. That is called a fault, and your score is the number of faults: fewer is better.",
        "When memory is full, a fault needs room, and you choose the page that leaves, the "
        "victim. You cannot see what the program will ask for next, but you can see its past.",
        "Par is the score of a simple rule that cannot see the future either. FIFO (first in, "
        "first out) and LRU (least recently used) are two such rules, and they play beside you. "
        "OPT (optimal) does see the future, so its score is shown only at the end.",
    )
    levels = LEVELS
    measure = "Faults (fewer is better)"
    flawless = "There is no mistake to replay: even with the future known, nobody could do better."

    def __init__(self, level_number: int = 1, seed: int | None = None) -> None:
        super().__init__(level_number, seed)
        self._level = LEVELS[level_number - 1]
        self.capacity = self._level.frames
        self.length = self._level.length
        self._gaps = _fair_string(self._level, self.seed)
        names = dict.fromkeys(("fifo", "lru", self._level.par_policy, "opt"))
        self._rivals = {name: _played_by(name, self._level, self._gaps) for name in names}
        self.par = faults_in(self._rivals[self._level.par_policy])
        self.choices: list[VictimChoice] = []
        self._run = _Run(_PLAYER, self.capacity, self._gaps)
        self._run_to_next_choice()

    @staticmethod
    def lead(score: int, par: int) -> int:
        return par - score

    @staticmethod
    def describe_score(score: int) -> str:
        return count(score, "fault")

    @property
    def goal(self) -> str:
        return (
            f"Memory holds only {self.capacity} pages of a program's data. A reference to any "
            "other page is slow, and is called a fault. Have as few faults as you can."
        )

    @property
    def past(self) -> list[Moment]:
        """Every reference that has been made."""
        return self._run.moments

    @property
    def over(self) -> bool:
        return self._run.ended

    @property
    def wanted(self) -> str:
        """The page that is waiting for room."""
        trace = self._gaps.trace
        return trace.labels[int(trace.references[len(self.past)])]

    @property
    def frames(self) -> list[Resident]:
        """The pages in memory, in the order of their frames."""
        now = len(self.past) + 1
        references = [moment.page for moment in self.past]
        return [
            Resident(frame.page, now - frame.last_used, references.count(frame.page))
            for frame in self._run.runner.frames
        ]

    @property
    def question(self) -> str:
        return f"The program needs {self.wanted}, and memory is full. Which page should leave?"

    def evict(self, page: str) -> None:
        """Make room for the wanted page, and run on. Raises InputError for a page not in memory."""
        if self.over:
            raise InputError("the game is over")
        in_memory = self.past[-1].memory
        if page not in in_memory:
            raise InputError(f"choose a page that is in memory: {join_words(in_memory, 'or')}")
        self.choices.append(VictimChoice(len(self.past) + 1, page))
        self._run.give([page])
        self._run.step()
        self._run_to_next_choice()

    def _run_to_next_choice(self) -> None:
        while not self._run.ended and not self._run.needs_victim:
            self._run.step()

    @property
    def score(self) -> int:
        return self._run.runner.faults

    @property
    def rivals(self) -> list[Standing]:
        # The policy that makes par would give the answer to its level away.
        names = self._rivals if self.over else ("fifo", "lru")
        return [
            Standing(
                policy_named(name).title,
                _RIVAL_RULES[name],
                faults_in(self._rivals[name][: len(self.past)]),
            )
            for name in names
        ]

    @property
    def news(self) -> str:
        if not self.choices:
            return f"The first {self.capacity} pages found room, for one fault each."
        t, victim = self.choices[-1]
        news = f"{self.past[t - 1].page} took the place of {victim}."
        hits = len(self.past) - t
        if hits == 1:
            news += " The next page was already in memory."
        elif hits:
            news += f" The next {hits} references were to pages in memory."
        if not self.over and self.wanted == victim:
            news += f" But now {victim} is needed again."
        return news

    @property
    def par_rule(self) -> str:
        return f"Par is the score of {policy_named(self._level.par_policy).title}."

    def _perfect_after(self, choices: int) -> list[Moment]:
        """The game with the player's first so many choices, and then no more mistakes."""
        run = _Run(_PLAYER, self.capacity, self._gaps)
        run.give(choice.victim for choice in self.choices[:choices])
        return run.to_end()

    @cached_property
    def costs(self) -> list[int]:
        """For a game that is over: the faults that each choice added."""
        least = [faults_in(self._perfect_after(made)) for made in range(len(self.choices) + 1)]
        return [after - before for before, after in pairwise(least)]

    def _wait_for(self, page: str, t: int) -> int | None:
        """How many references after time t the page is next needed."""
        later = [moment.page for moment in self.past[t:]]
        return later.index(page) + 1 if page in later else None

    def replay(self) -> VictimsReplay | None:
        costly = [index for index, cost in enumerate(self.costs) if cost]
        if not costly:
            return None
        # No choice can add more than one fault, so the worst is the one that is regretted soonest.
        waits = [self._wait_for(victim, t) or self.length for t, victim in self.choices]
        index = min(costly, key=waits.__getitem__)
        t = self.choices[index].t
        yours = self._perfect_after(index + 1)[t - 1 :]
        better = self._perfect_after(index)[t - 1 :]
        # Stop where the two games differ in a fault for the last time.
        pairs = list(zip(yours, better, strict=True))
        while pairs[-1][0].fault == pairs[-1][1].fault:
            pairs.pop()
        return VictimsReplay(
            summary=self._summary(t, yours[0], better[0], len(costly)),
            steps=tuple(_narrate(when, *pair) for when, pair in enumerate(pairs, t)),
            t=t,
            yours=tuple(yours[: len(pairs)]),
            better=tuple(better[: len(pairs)]),
        )

    def _summary(self, t: int, yours: Moment, better: Moment, mistakes: int) -> str:
        assert yours.victim and better.victim
        summary = (
            f"At reference {t} you removed {yours.victim}, which was "
            f"{self._return_of(yours.victim, t)}. {better.victim} was "
            f"{self._return_of(better.victim, t)}, so your choice cost one fault."
        )
        if mistakes > 1:
            summary += (
                f" {mistakes} of your {len(self.choices)} choices cost a fault each. In this "
                "one, the page was needed again soonest."
            )
        return summary

    def _return_of(self, page: str, t: int) -> str:
        wait = self._wait_for(page, t)
        return "never needed again" if wait is None else f"next needed at reference {t + wait}"


def _narrate(t: int, yours: Moment, better: Moment) -> str:
    opening = f"Reference {t} is to {yours.page}."
    if yours.fault and better.fault:
        if yours.victim == better.victim:
            return f"{opening} It is a fault in both games, and {yours.victim} leaves."
        return (
            f"{opening} It is a fault in both games: {yours.victim} leaves in yours, and "
            f"{better.victim} in the better one."
        )
    if yours.fault:
        return f"{opening} It is a fault in your game, but the better one still has it in memory."
    if better.fault:
        return f"{opening} It is in memory in your game, and a fault in the better one."
    return f"{opening} It is in memory in both games."


def _played_by(policy: str, level: VictimsLevel, gaps: GapIndex) -> list[Moment]:
    return _Run(policy_named(policy), level.frames, gaps).to_end()


def _fair_string(level: VictimsLevel, seed: int) -> GapIndex:
    """The seed's first string that shows the level's pattern. In a short one, luck can hide it."""
    labels = _PAGE_NAMES[: level.pages]
    for attempt in counting():
        draw = random_stream(seed, f"victims {level.id} {attempt}")
        # The pages are shuffled, so that a letter says nothing about its page's part.
        shuffled = sorted(range(level.pages), key=lambda _: draw())
        references = [shuffled[page] for page in level.pattern(level, draw)]
        gaps = GapIndex(Trace(np.array(references, np.int32), labels))
        par = faults_in(_played_by(level.par_policy, level, gaps))
        fifo = faults_in(_played_by("fifo", level, gaps))
        if par >= level.frames + _LEAST_CHOICES and fifo - par >= level.lead_over_fifo:
            break
    return gaps
