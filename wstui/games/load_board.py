"""The board of the load game: the programs, what they need, and how much of that fits."""

import re
from collections.abc import Sequence
from functools import partial

from wstui.games.base import Replay
from wstui.games.board import Board, MoveKey
from wstui.games.load import LoadGame, LoadReplay, ProgramState, Round, busy_percent
from wstui.games.load_machine import SLICES
from wstui.render.charts.bars import Bar, bar_rows
from wstui.render.line import Line, beside, wrap
from wstui.render.theme import BAD, FAINT, GOOD, KEY, PLAIN, STRONG, hue
from wstui.util.errors import InputError
from wstui.util.text import count, join_words

_NEED_COLUMN = 24
_LONGEST_BAR = 22
_NO_ROOM = " ← no room"
_GUTTER = 4
_MOST_REPLAY_BARS = 12


class LoadBoard(Board):
    game_class = LoadGame
    prompt = "Type the numbers of the programs to run, or press Enter for the same again"
    game: LoadGame

    @property
    def progress(self) -> str:
        return f"round {min(len(self.game.past) + 1, self.game.length)} of {self.game.length}"

    def moves(self) -> list[MoveKey]:
        game = self.game
        toggles = [
            MoveKey(
                str(each.number),
                f"run or suspend {each.name}",
                partial(game.toggle, each.number),
                "choose",
            )
            for each in game.programs
        ]
        return [*toggles, MoveKey("enter", "run the round", game.play_round, "run")]

    def take(self, text: str) -> None:
        if not re.fullmatch(r"[0-9, ]*", text):
            raise InputError("type the programs' numbers, such as 1 2 4")
        if numbers := {int(digit) for digit in re.findall(r"[0-9]", text)}:
            self.game.toggle(*(numbers ^ self.game.chosen))
        self.game.play_round()

    def draw(self, width: int) -> list[Line]:
        game = self.game
        heading = Line("  program").at(14, "next round").at(_NEED_COLUMN + 2, "pages that it needs")
        rows = [self._program_row(program) for program in game.programs]
        fit = Line((game.fit, GOOD if game.need <= game.capacity else BAD))
        return [heading, *rows, Line(), self._memory(width), fit, *wrap(width, game.news)]

    def _program_row(self, program: ProgramState) -> Line:
        is_chosen = program.number in self.game.chosen
        colour = hue(program.number - 1)
        line = Line((str(program.number), KEY), " ", (program.name, STRONG if is_chosen else PLAIN))
        line.at(14, ("runs", STRONG) if is_chosen else "suspended")
        line.right(_NEED_COLUMN + 4, str(program.need))
        line.extend(" ", (("■" if is_chosen else "·") * min(program.need, _LONGEST_BAR), colour))
        return line.at(_NEED_COLUMN + 6 + _LONGEST_BAR, _change(program))

    def _memory(self, width: int) -> Line:
        """A cell for each page needed, marked with its program, and a wall where memory ends."""
        game = self.game
        chosen = [each for each in game.programs if each.number in game.chosen]
        cells = [
            (str(each.number), hue(each.number - 1)) for each in chosen for _ in range(each.need)
        ]
        inside = cells[: game.capacity]
        free = ("·" * (game.capacity - len(inside)), FAINT)
        line = Line("memory │", *inside, free, "│")
        outside = "".join(digit for digit, _ in cells[game.capacity :])
        if outside:
            line.add(outside[: width - line.width - len(_NO_ROOM)] + _NO_ROOM, BAD)
        return line

    def describe(self) -> list[str]:
        game = self.game
        programs = [
            f"Program {each.number}, {each.name}, needs {count(each.need, 'page')}."
            for each in game.programs
        ]
        running = "None is running."
        if game.chosen:
            running = f"You are running {join_words([str(n) for n in sorted(game.chosen)])}."
        return [game.news, *programs, running, game.fit]

    def draw_replay(self, replay: Replay, step: int, width: int) -> list[Line]:
        assert isinstance(replay, LoadReplay)
        half = (width - _GUTTER) // 2
        sides = []
        for title, rounds in (("Your choice", replay.yours), ("The better choice", replay.better)):
            bars = _replay_bars(rounds, replay.round_number)[: step + 1]
            sides.append(
                [
                    Line((f"{title}: processor busy", STRONG)),
                    *bar_rows(bars[-_MOST_REPLAY_BARS:], half, 100),
                ]
            )
        return beside(sides[0], half + _GUTTER, sides[1])

    def draw_whole(self, width: int) -> list[Line]:
        bars = _round_bars(self.game.past, 1)
        return [Line(("Processor busy, round by round", STRONG)), *bar_rows(bars, width, 100)]


def _change(program: ProgramState) -> str:
    if program.need_before is None or program.need == program.need_before:
        return ""
    return f"{'up' if program.need > program.need_before else 'down'} from {program.need_before}"


def _replay_bars(rounds: Sequence[Round], first_number: int) -> list[Bar]:
    """One for each step of a replay: the slices of the first round, and then whole rounds."""
    first, *later = rounds
    slices = [
        _bar(f"round {first_number}, {part}/{SLICES}", 100 * totals.utilization)
        for part, totals in enumerate(first.slices, 1)
    ]
    return slices + _round_bars(later, first_number + 1)


def _round_bars(rounds: Sequence[Round], first_number: int) -> list[Bar]:
    return [
        _bar(f"round {number}", busy_percent([each]))
        for number, each in enumerate(rounds, first_number)
    ]


def _bar(name: str, percent: float) -> Bar:
    return Bar(name, percent, f"{percent:.0f}%".rjust(4))
