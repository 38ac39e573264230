"""One game on screen: its board, then the result, and then the replay of the costliest choice."""

from collections.abc import Callable, Sequence
from dataclasses import replace
from functools import partial

from wstui.games.base import Game, Replay
from wstui.games.registry import board_for
from wstui.games.scores import Scores
from wstui.render.layout import rule
from wstui.render.line import Line, wrap
from wstui.render.theme import BAD, GOOD, STRONG
from wstui.ui.commands import Command
from wstui.ui.frame import Chrome
from wstui.ui.overlay import Overlay
from wstui.ui.session import Session
from wstui.util.errors import InputError
from wstui.util.text import join_words

_WIDEST_PROSE = 96
# The top line, a notice and the footer.
_OTHER_ROWS = 3


class GameOverlay(Overlay):
    modal = True

    def __init__(self, session: Session, game: Game, scores: Scores) -> None:
        super().__init__(session)
        self._scores = scores
        self._start(game)

    def _start(self, game: Game) -> None:
        self.game = game
        self._board = board_for(game)
        self._shows_rules = False
        self._replay: Replay | None = None
        # The step of the replay that is on show. It is None before the replay begins.
        self._step: int | None = None

    def commands(self) -> Sequence[Command]:
        if self._shows_rules:
            return [Command(("escape", "?", "enter"), "go back", self._toggle_rules, "back")]
        commands = self._commands_when_over() if self.game.over else self._moves()
        return [
            *commands,
            Command(("R",), "play this same game again", self._restart, "restart"),
            Command(("escape",), "go to the list of levels", self.close, "levels"),
            Command(("?",), "the rules", self._toggle_rules, "rules"),
            Command(("q",), "quit", self.session.close, "quit"),
        ]

    def _moves(self) -> list[Command]:
        return [
            Command(
                (move.key, *move.other_keys),
                move.help,
                partial(self._move, move.make),
                move.footer,
            )
            for move in self._board.moves()
        ]

    def type(self, key: str) -> bool:
        if key.isalnum() and len(key) == 1 and not (self.game.over or self._shows_rules):
            keys = [move.key for move in self._board.moves()]
            raise InputError(f"press {join_words(keys, 'or')}")
        return False

    def _commands_when_over(self) -> list[Command]:
        commands = []
        if self._replay and self._step is None:
            word = "replay your costliest choice"
            return [Command(("enter", "right"), word, partial(self._go, 1), word)]
        if self._replay:
            commands.append(Command(("left",), "step back", partial(self._go, -1), "step"))
            commands.append(Command(("right",), "step on", partial(self._go, 1), "step"))
        word = "next level" if self._goes_on else "new game"
        return [*commands, Command(("enter",), word, self._play_on, word)]

    @property
    def _goes_on(self) -> bool:
        return self.game.made_par and self.game.has_next_level

    def _move(self, make: Callable[[], object]) -> None:
        make()
        if self.game.over:
            self._scores.add(self.game)
            self._replay = self.game.replay()

    def _go(self, steps: int) -> None:
        assert self._replay
        step = (-1 if self._step is None else self._step) + steps
        self._step = None if step < 0 else min(step, len(self._replay.steps) - 1)

    def _play_on(self) -> None:
        self._start(self.game.next_level() if self._goes_on else self.game.reseeded())

    def _restart(self) -> None:
        self._start(self.game.restarted())

    def _toggle_rules(self) -> None:
        self._shows_rules = not self._shows_rules

    def decorate_frame(self, chrome: Chrome, width: int, height: int) -> Chrome:
        game = self.game
        title = Line((game.title, STRONG), f"  Level {game.level_number}: {game.level.title}")
        prose = min(width, _WIDEST_PROSE)
        if self._shows_rules:
            sheet = _paragraphs(prose, [*game.rules, self._about_rivals()])
        elif not game.over:
            sheet = self._playing(prose, height - _OTHER_ROWS)
        elif self._replay and self._step is not None:
            sheet = self._replaying(self._replay, self._step, prose)
        else:
            sheet = self._result(prose)
        return replace(chrome, title=title, aside=None, sheet=sheet, panel=[])

    def _about_rivals(self) -> str:
        return " ".join(f"{each.name} {each.rule}." for each in self.game.rivals)

    def _playing(self, width: int, rows: int) -> list[Line]:
        game = self.game
        status = f"{self._board.progress.capitalize()}. Par is {game.describe_score(game.par)}"
        introduction = wrap(width, f"{game.goal} {game.level.hint}")
        lines = [*introduction, rule(width, status), *self._board.draw(width)]
        standings = [Line(), *self._board.standings(width)]
        if len(lines) + len(standings) <= rows:
            return lines + standings
        scores = (f"{each.name}: {game.describe_score(each.score)}" for each in game.standings)
        lines += [Line(), Line("   ".join(scores))]
        rivals = wrap(width, self._about_rivals())
        return lines + rivals if len(lines) + len(rivals) <= rows else lines

    def _result(self, width: int) -> list[Line]:
        game = self.game
        ending = [] if self._replay else [game.flawless]
        return [
            Line((game.verdict, GOOD if game.made_par else BAD)),
            *self._board.standings(width),
            *_paragraphs(
                width, [f"{self._about_rivals()} {game.par_rule}", game.level.lesson, *ending]
            ),
            Line(),
            Line(f"To challenge a friend: {game.command}"),
        ]

    def _replaying(self, replay: Replay, step: int, width: int) -> list[Line]:
        return [
            *wrap(width, replay.summary),
            *self._board.draw_replay(replay, step, width),
            rule(width, f"Step {step + 1} of {len(replay.steps)}"),
            *wrap(width, replay.steps[step]),
        ]


def _paragraphs(width: int, texts: Sequence[str]) -> list[Line]:
    return [line for text in texts for line in (Line(), *wrap(width, text))]
