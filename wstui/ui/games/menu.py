"""The list of games and levels, with the best score at each."""

from collections.abc import Sequence
from dataclasses import replace
from functools import partial

from wstui.games.registry import GAMES
from wstui.games.scores import Scores, scores_path
from wstui.render.line import Line, wrap
from wstui.render.theme import CURSOR, KEY, PLAIN, STRONG
from wstui.ui.commands import Command
from wstui.ui.frame import Chrome, ClickableLine
from wstui.ui.games.playing import GameOverlay
from wstui.ui.overlay import Overlay
from wstui.ui.session import Session

_SCORE_COLUMN = 32
_HINT_COLUMN = 5
# From this height, each level has its hint under it.
_HEIGHT_FOR_HINTS = 36


def show_games(session: Session) -> "GameMenu":
    """A guest has no files, so a guest's scores are kept only in memory."""
    menu = GameMenu(session, Scores(scores_path() if session.files else None))
    session.push(menu)
    return menu


class GameMenu(Overlay):
    modal = True

    def __init__(self, session: Session, scores: Scores) -> None:
        super().__init__(session)
        self.scores = scores
        self._levels = [
            (game, number) for game in GAMES.values() for number in range(1, len(game.levels) + 1)
        ]
        self._index = scores.next_level(self._levels[0][0]) - 1

    def commands(self) -> Sequence[Command]:
        return [
            Command(("up",), "previous", partial(self.scroll, -1), "choose"),
            Command(("down",), "next", partial(self.scroll, 1), "choose"),
            Command(("enter",), "play this level", partial(self._play, self._index), "play"),
            Command(("escape",), "leave the games", self.close, "leave"),
            Command(("q",), "quit", self.session.close, "quit"),
        ]

    def scroll(self, rows: int) -> None:
        self._index = (self._index + rows) % len(self._levels)

    def _play(self, index: int) -> None:
        self._index = index
        game, number = self._levels[index]
        self.session.push(GameOverlay(self.session, game(number), self.scores))

    def update(self) -> None:
        if notices := self.scores.notices():
            self.session.say(" ".join(notices), bad=True)

    def decorate_frame(self, chrome: Chrome, width: int, height: int) -> Chrome:
        sheet: list[Line] = []
        for index, (game, number) in enumerate(self._levels):
            if number == 1:
                sheet += [Line(), Line((game.title, STRONG)), *wrap(width, game.about)]
            level = game.levels[number - 1]
            is_selected = index == self._index
            line = Line(("▶ " if is_selected else "  ", KEY))
            line.add(f"{number}. {level.title}", CURSOR if is_selected else PLAIN)
            line.at(_SCORE_COLUMN, self.scores.describe(game, level))
            sheet.append(ClickableLine(line).on_click(partial(self._play, index)))
            if height >= _HEIGHT_FOR_HINTS:
                hint = Line().at(_HINT_COLUMN, level.hint)
                sheet += [ClickableLine(hint).on_click(partial(self._play, index)), Line()]
        title = Line(("Be the operating system", STRONG))
        return replace(chrome, title=title, aside=None, sheet=sheet, panel=[])
