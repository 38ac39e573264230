"""One game on screen: its board, then the result, and then the replay of the costliest choice."""

from collections.abc import Callable, Sequence
from dataclasses import replace
from functools import partial

from wstui.games.base import Game, Replay
from wstui.games.registry import board_for
from wstui.games.scores import Scores
from wstui.render.charts.bars import Bar, bar_rows
from wstui.render.layout import rule
from wstui.render.line import Line, wrap
from wstui.render.theme import BAD, GOOD, STRONG
from wstui.ui.commands import Command
from wstui.ui.dialogs.help import TextPage
from wstui.ui.frame import Chrome
from wstui.ui.overlay import Overlay
from wstui.ui.session import Session
from wstui.util.errors import InputError
from wstui.util.text import join_words

_WIDEST = 120
# The top line, a notice and the footer.
_OTHER_ROWS = 3
# From this height, an empty row sets the parts of the screen apart.
_ROOMY_HEIGHT = 30


class GameOverlay(Overlay):
    modal = True

    def __init__(self, session: Session, game: Game, scores: Scores) -> None:
        super().__init__(session)
        self._scores = scores
        self._start(game)

    def _start(self, game: Game) -> None:
        self.game = game
        self._board = board_for(game)
        self._replay: Replay | None = None
        # The step of the replay that is on show. It is None before the replay begins.
        self._step: int | None = None

    def commands(self) -> Sequence[Command]:
        commands = self._commands_when_over() if self.game.over else self._moves()
        return [
            *commands,
            Command(("R",), "play this same game again", self._restart, "restart"),
            Command(("escape",), "go to the list of levels", self.close, "levels"),
            Command(("?",), "the rules", self._show_rules, "rules"),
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
        if key.isalnum() and len(key) == 1 and not self.game.over:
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
        word = "next level" if self.game.earns_next_level else "new game"
        return [*commands, Command(("enter",), word, self._play_on, word)]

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
        self._start(self.game.next_game())

    def _restart(self) -> None:
        self._start(self.game.restarted())

    def _show_rules(self) -> None:
        def page(width: int) -> list[Line]:
            return _paragraphs(min(width, _WIDEST), [*self.game.rules, self._about_rivals()])

        self.session.push(TextPage(self.session, "The rules", page))

    def decorate_frame(self, chrome: Chrome, width: int, height: int) -> Chrome:
        game = self.game
        title = Line((game.title, STRONG), f"  Level {game.level_number}: {game.level.title}")
        width = min(width, _WIDEST)
        gap = [Line()] if height >= _ROOMY_HEIGHT else []
        rows = height - _OTHER_ROWS - len(gap)
        if not game.over:
            sheet = self._playing(width, rows, gap)
        elif self._replay and self._step is not None:
            sheet = self._replaying(self._replay, self._step, width, rows, gap)
        else:
            sheet = self._result(width, rows)
        return replace(chrome, title=title, aside=None, sheet=gap + sheet, panel=[])

    def _about_rivals(self) -> str:
        return " ".join(f"{each.name} {each.rule}." for each in self.game.rivals)

    def _standings(self, width: int) -> list[Line]:
        game = self.game
        bars = [
            Bar(each.name, each.score, game.describe_score(each.score)) for each in game.standings
        ]
        return [Line((game.measure, STRONG)), *bar_rows(bars, width)]

    def _playing(self, width: int, rows: int, gap: list[Line]) -> list[Line]:
        """The board, and under it as much about the scores and the rules as there is room for."""
        game = self.game
        par = game.describe_score(game.par)
        status = f"{self._board.progress.capitalize()}. Par is {par}: try to match it"
        introduction = wrap(width, f"{game.goal} {game.level.hint}")
        board = [*introduction, *gap, rule(width, status), *self._board.draw(width), Line()]
        scores = (f"{each.name}: {game.describe_score(each.score)}" for each in game.standings)
        brief = [*board, Line("   ".join(scores))]
        rivals = wrap(width, self._about_rivals())
        bars = board + self._standings(width)
        above_rules = [*bars, *rivals, Line(), rule(width, "The rules")]
        rules = _paragraphs(width, game.rules)
        return _first_that_fits(
            rows,
            above_rules + rules,
            above_rules + [line for line in rules if line.width],
            bars + rivals,
            bars,
            brief + rivals,
            brief,
        )

    def _result(self, width: int, rows: int) -> list[Line]:
        game = self.game
        ending = [] if self._replay else [game.flawless]
        texts = [f"{self._about_rivals()} {game.par_rule}", game.level.lesson, *ending]
        lines = [
            Line((game.verdict, GOOD if game.made_par else BAD)),
            Line(),
            *self._standings(width),
            Line(),
            *_paragraphs(width, [*texts, f"To challenge a friend: {game.command}"]),
        ]
        return _first_that_fits(rows, [*lines, Line(), *self._board.draw_whole(width)], lines)

    def _replaying(
        self, replay: Replay, step: int, width: int, rows: int, gap: list[Line]
    ) -> list[Line]:
        """Under the two games is this step in words. A roomy screen has earlier steps too."""
        lines = [
            *wrap(width, replay.summary),
            *gap,
            *self._board.draw_replay(replay, step, width),
            *gap,
            rule(width, f"Step {step + 1} of {len(replay.steps)}"),
        ]
        told = wrap(width, (replay.steps[step], STRONG))
        for text in reversed(replay.steps[:step] if gap else ()):
            earlier = wrap(width, text)
            if len(lines) + len(earlier) + len(told) > rows:
                break
            told = earlier + told
        return lines + told


def _first_that_fits(rows: int, *sheets: list[Line]) -> list[Line]:
    """If none fits, it is the last."""
    return next((sheet for sheet in sheets if len(sheet) <= rows), sheets[-1])


def _paragraphs(width: int, texts: Sequence[str]) -> list[Line]:
    """With an empty row between each and the next."""
    return [line for text in texts for line in (Line(), *wrap(width, text))][1:]
