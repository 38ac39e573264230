"""The game of load control: before each round, the player says which programs run.

The score is how busy the processor was. Par is made by the working set principle, playing the
same rounds with only what the player is shown. Call `toggle` and `play_round` until it is `over`.

The cost of a choice is how much it lowers the score that the principle would reach if it took
over. So the costs of all the choices add up to the distance between the player and par.
"""

from collections.abc import Callable, Iterable, Sequence
from copy import copy
from dataclasses import dataclass
from itertools import pairwise
from typing import NamedTuple, TypeAlias

from wstui.games.base import Game, Replay, Standing
from wstui.games.load_levels import LEVELS, LoadLevel
from wstui.games.load_machine import (
    ROUND_TICKS,
    SLICES,
    Stage,
    add_program,
    new_machine,
    program_trace,
    run_round,
)
from wstui.machine import status
from wstui.machine.metrics import MachineTotals
from wstui.machine.replay import Snapshot
from wstui.model.locality import Draw, random_stream
from wstui.model.trace import Trace
from wstui.util.errors import InputError
from wstui.util.text import count, join_words

# Programs are numbered from 1, so that each has a digit for its key.
PROGRAM_NAMES = ("browser", "editor", "music", "mail", "compiler", "photos", "chat", "backup")
# Needed pages taken in a round: from this many up, the programs are said to be fighting.
_FIGHTING = 10
# With the processor less busy than this, fighting is thrashing, and spare room is worth a mention.
_THRASHING_BELOW = 40
_IDLE_BELOW = 75
# A cost of less than this many points of the score is too small to replay.
_LEAST_COST = 0.05
_QUARTERS = ("first", "second", "third", "last")


class ProgramState(NamedTuple):
    """What the player knows about a program that has arrived and has not finished."""

    number: int
    # The size of its working set, now and a round ago. A newcomer has no earlier need.
    need: int
    need_before: int | None
    running: bool

    @property
    def name(self) -> str:
        return PROGRAM_NAMES[self.number - 1]


# Chooses the programs for a round, given the pages that memory holds.
Strategy: TypeAlias = Callable[[Sequence[ProgramState], int], set[int]]


def working_set_principle(programs: Sequence[ProgramState], frames: int) -> set[int]:
    """Go down the list, running programs first, and take each one whose need still fits."""
    chosen: set[int] = set()
    room = frames
    for program in sorted(programs, key=lambda program: not program.running):
        if program.need <= room:
            chosen.add(program.number)
            room -= program.need
    return chosen


def everything(programs: Sequence[ProgramState], frames: int) -> set[int]:
    return {program.number for program in programs}


def one_at_a_time(programs: Sequence[ProgramState], frames: int) -> set[int]:
    return {program.number for program in programs[:1]}


class _Rival(NamedTuple):
    name: str
    rule: str
    strategy: Strategy


_RIVALS = (
    _Rival("Careful", "runs only as many as fit in memory", working_set_principle),
    _Rival("Timid", "runs one program at a time", one_at_a_time),
    _Rival("Greedy", "runs every program at once", everything),
)


class Round(NamedTuple):
    chosen: tuple[int, ...]
    # What they needed in all when they were chosen.
    need: int
    slices: tuple[MachineTotals, ...]
    finished: tuple[int, ...]

    @property
    def work(self) -> int:
        """The ticks in which the processor was busy."""
        return sum(part.references for part in self.slices)

    @property
    def pages_taken(self) -> int:
        """How often a fault took a page that some program still needed."""
        return sum(part.working_set_evictions for part in self.slices)


def busy_percent(rounds: Sequence[Round]) -> float:
    if not rounds:
        return 0
    return 100 * sum(each.work for each in rounds) / (len(rounds) * ROUND_TICKS)


@dataclass(frozen=True)
class LoadReplay(Replay):
    """Both games run from the round of the choice to the end, with the principle playing on.

    There is a step for each slice of that round, and then one for each later round.
    """

    round_number: int
    yours: tuple[Round, ...]
    better: tuple[Round, ...]


class _Run:
    """A machine that is taken through a level, with a record of each round."""

    def __init__(self, level: LoadLevel, traces: Sequence[Trace]) -> None:
        self.level = level
        self.traces = traces
        self.machine = new_machine(level.frames)
        self.rounds: list[Round] = []
        self._needs_before: dict[int, int] = {}
        self._add_arrivals()

    def copy(self) -> "_Run":
        other = copy(self)
        other.machine = Snapshot(self.machine).restore()
        other.rounds = self.rounds[:]
        return other

    def _add_arrivals(self) -> None:
        for arrival, trace in zip(self.level.arrivals, self.traces, strict=True):
            if arrival == len(self.rounds) + 1:
                add_program(self.machine, trace)

    @property
    def ended(self) -> bool:
        return len(self.rounds) == self.level.rounds

    @property
    def programs(self) -> list[ProgramState]:
        running = status.active(self.machine)
        return [
            ProgramState(number, len(each.space), self._needs_before.get(number), each in running)
            for number, each in self.machine.programs.items()
            if not each.finished
        ]

    def play(self, chosen: Iterable[int]) -> None:
        numbers = tuple(sorted(chosen))
        self._needs_before = {program.number: program.need for program in self.programs}
        need = sum(self._needs_before[number] for number in numbers)
        slices = run_round(self.machine, numbers)
        finished = tuple(number for number in numbers if self.machine.programs[number].finished)
        self.rounds.append(Round(numbers, need, slices, finished))
        self._add_arrivals()

    def finished_by(self, strategy: Strategy) -> list[Round]:
        """Every round, if a strategy played the rest. This run stays where it is."""
        other = self.copy()
        while not other.ended:
            other.play(strategy(other.programs, self.level.frames))
        return other.rounds


class LoadGame(Game):
    name = "load"
    title = "Who gets to run?"
    about = "Too few programs leave the processor idle. Too many bring it to a halt."
    rules = (
        "A program's data is cut into pieces called pages. A program needs some of them in memory "
        "to get on with its work, and now and then it must wait for a new one from the disk.",
        "While one program waits, another can use the processor, so it pays to run several. But "
        "if together they need more pages than memory holds, they take pages from each other, "
        "and soon all of them are waiting. That is called thrashing.",
        "Before each round you choose which programs run. A suspended program gives up its memory "
        "and loses none of its work. Suspending or admitting one takes one trip to the disk.",
        "Your score is the share of the time for which the processor was busy. Par is the score "
        "of the working set principle, which runs only as many programs as fit. It chooses when "
        "you do, and knows only the needs that you are shown.",
    )
    levels = LEVELS
    measure = "Processor busy (more is better)"
    flawless = (
        "There is no mistake to replay: the working set principle did no better in any round."
    )
    par_rule = "Par is Careful's score, and its rule is called the working set principle."

    def __init__(self, level_number: int = 1, seed: int | None = None) -> None:
        super().__init__(level_number, seed)
        level = LEVELS[level_number - 1]
        self.capacity = level.frames
        self.length = level.rounds
        traces = [
            _program(level, random_stream(self.seed, f"load {level.id} {number}"))
            for number in range(len(level.arrivals))
        ]
        self._run = _Run(level, traces)
        self._rivals = {rival: self._run.finished_by(rival.strategy) for rival in _RIVALS}
        # Item n is the game with the player's first n choices, and the principle's after them.
        self._handed_over = [self._rivals[_RIVALS[0]]]
        self.par = round(busy_percent(self._handed_over[0]))
        # The programs that will run in the next round.
        self.chosen: set[int] = set()

    @staticmethod
    def lead(score: int, par: int) -> int:
        return score - par

    @staticmethod
    def describe_score(score: int) -> str:
        return f"{score}% busy"

    @property
    def goal(self) -> str:
        return (
            "Keep the processor busy. Programs often wait for the disk, so run several. But each "
            "needs some pages of memory, and if those do not fit, all slow down."
        )

    @property
    def past(self) -> list[Round]:
        return self._run.rounds

    @property
    def over(self) -> bool:
        return self._run.ended

    @property
    def programs(self) -> list[ProgramState]:
        return self._run.programs

    @property
    def need(self) -> int:
        """The pages that the chosen programs need in all."""
        return sum(program.need for program in self.programs if program.number in self.chosen)

    @property
    def fit(self) -> str:
        """How the choice compares with memory."""
        spare = self.capacity - self.need
        ending = f"{spare} to spare" if spare >= 0 else f"{-spare} too many"
        need = count(self.need, "page")
        return f"Your choice needs {need}, and memory holds {self.capacity}. That is {ending}."

    def toggle(self, *numbers: int) -> None:
        """Choose programs, or undo that. Raises InputError, and changes none, if one is absent."""
        present = [program.number for program in self.programs]
        if not present:
            raise InputError("there is no program to run just now")
        if not set(numbers) <= set(present):
            raise InputError(f"choose program {join_words(list(map(str, present)), 'or')}")
        self.chosen ^= set(numbers)

    def play_round(self) -> None:
        """Run the chosen programs. Raises InputError if none is chosen though some are waiting."""
        if self.over:
            raise InputError("the game is over")
        if self.programs and not self.chosen:
            raise InputError("no program is chosen, so type the number of at least one")
        self._run.play(self.chosen)
        self.chosen -= set(self.past[-1].finished)
        # Done a round at a time, this never keeps the player waiting.
        self._handed_over.append(self._run.finished_by(working_set_principle))

    @property
    def score(self) -> int:
        return round(busy_percent(self.past))

    @property
    def rivals(self) -> list[Standing]:
        return [
            Standing(rival.name, rival.rule, round(busy_percent(rounds[: len(self.past)])))
            for rival, rounds in self._rivals.items()
        ]

    @property
    def news(self) -> str:
        if not self.past:
            return "Nothing is running yet. Choose some programs, and then run the first round."
        latest = self.past[-1]
        busy = round(busy_percent([latest]))
        sentences = [f"Round {len(self.past)}: {busy}% busy."]
        if latest.pages_taken >= _FIGHTING:
            sentences.append(f"Programs took {latest.pages_taken} needed pages from each other.")
            if busy < _THRASHING_BELOW:
                sentences.append("That is thrashing.")
        elif busy < _IDLE_BELOW and not latest.finished:
            sentences.append("Often every running program was waiting for the disk.")
        if latest.finished:
            sentences.append(f"Finished: {_names(latest.finished)}.")
        if arrived := [each.number for each in self.programs if each.need_before is None]:
            sentences.append(f"New: {_names(arrived)}.")
        return " ".join(sentences)

    @property
    def costs(self) -> list[float]:
        """The points of the final score that each round's choice lost. A gain is negative."""
        scores = [busy_percent(rounds) for rounds in self._handed_over]
        return [before - after for before, after in pairwise(scores)]

    def replay(self) -> LoadReplay | None:
        cost = max(self.costs)
        if cost < _LEAST_COST:
            return None
        index = self.costs.index(cost)
        yours = self._handed_over[index + 1]
        better = self._handed_over[index]
        summary = (
            f"In round {index + 1} you ran {_described(yours[index])} in a memory of "
            f"{self.capacity}. The working set principle would have run "
            f"{_described(better[index])}. Your choice cost {cost:.1f} points of your score."
        )
        steps = [
            _narrate_slice(index + 1, quarter, yours[index], better[index])
            for quarter in range(SLICES)
        ]
        for later in range(index + 1, self.length):
            steps.append(
                f"In round {later + 1} the principle chooses in both games. The processor is "
                f"{busy_percent([yours[later]]):.0f}% busy in yours, and "
                f"{busy_percent([better[later]]):.0f}% in the better one."
            )
        steps[-1] += (
            f" The games end on {busy_percent(yours):.1f}% and {busy_percent(better):.1f}%."
        )
        return LoadReplay(
            summary, tuple(steps), index + 1, tuple(yours[index:]), tuple(better[index:])
        )


def _names(numbers: Iterable[int]) -> str:
    return join_words([PROGRAM_NAMES[number - 1] for number in numbers])


def _described(played: Round) -> str:
    programs = "program" if len(played.chosen) == 1 else "programs"
    numbers = join_words([str(number) for number in played.chosen])
    return f"{programs} {numbers}, needing {count(played.need, 'page')}"


def _narrate_slice(round_number: int, quarter: int, yours: Round, better: Round) -> str:
    mine = yours.slices[quarter]
    theirs = better.slices[quarter]
    text = (
        f"In the {_QUARTERS[quarter]} quarter of round {round_number}, the processor is "
        f"{mine.utilization:.0%} busy in your game, and {theirs.utilization:.0%} in the better one."
    )
    if mine.working_set_evictions > theirs.working_set_evictions:
        taken = count(mine.working_set_evictions, "needed page")
        text += f" Your programs take {taken} from each other."
    return text


def _program(level: LoadLevel, draw: Draw) -> Trace:
    def between(least: int, most: int) -> int:
        return least + int(draw() * (most - least + 1))

    first = between(0, len(level.sizes) - 1)
    stages = []
    for stage in range(first, first + level.stages):
        size = level.sizes[stage % len(level.sizes)]
        stages.append(Stage(between(*level.stage_length), between(*size)))
    return program_trace(stages, draw)
