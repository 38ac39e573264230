"""The board of the victims game: the table that exams use, with the future left blank."""

from collections.abc import Sequence
from functools import partial

from wstui.games.base import Replay
from wstui.games.board import Board, MoveKey
from wstui.games.victims import Moment, Resident, VictimsGame, VictimsReplay
from wstui.render.glyphs import ABSENT, ASKED
from wstui.render.layout import rule
from wstui.render.line import Line, wrap
from wstui.render.theme import BAD, CURSOR, KEY, PLAIN, STRONG, hue
from wstui.util.text import count, join_words

_LABEL_WIDTH = 10
_NOTE_WIDTH = len("00 references ago, 00 uses")
_COLUMN = 2
_RECENT_SAID = 12


class VictimsBoard(Board):
    game_class = VictimsGame
    prompt = "Which page should leave"
    game: VictimsGame

    @property
    def progress(self) -> str:
        return f"reference {min(len(self.game.past) + 1, self.game.length)} of {self.game.length}"

    def moves(self) -> list[MoveKey]:
        pages = sorted(frame.page for frame in self.game.frames)
        word = "remove that page"
        return [
            MoveKey(page.lower(), f"remove page {page}", partial(self.take, page), word, (page,))
            for page in pages
        ]

    def take(self, text: str) -> None:
        self.game.evict(text.strip().upper())

    def draw(self, width: int) -> list[Line]:
        game = self.game
        # Besides the past, there is a column for the page that is wanted, and one for a gap.
        columns = (width - _LABEL_WIDTH - _NOTE_WIDTH) // _COLUMN - 2
        references, *frames, faults = _table(game.past[-columns:], game.capacity)
        references.extend(" ", (game.wanted, CURSOR), "  ", ("last used", STRONG))
        for line, frame in zip(frames, game.frames, strict=True):
            line.extend(" ", (ASKED, KEY), "  ", _note(frame))
        news = wrap(width, game.news)
        question = wrap(width, (game.question, STRONG))
        return [references, *frames, faults, Line(), *news, *question]

    def describe(self) -> list[str]:
        game = self.game
        recent = [moment.page for moment in game.past[-_RECENT_SAID:]]
        pages = [f"{frame.page} was last used {_note(frame)}." for frame in game.frames]
        return [
            game.news,
            f"The latest references were {', '.join(recent)}.",
            f"Memory holds {join_words([frame.page for frame in game.frames])}.",
            *pages,
            game.question,
        ]

    def draw_replay(self, replay: Replay, step: int, width: int) -> list[Line]:
        assert isinstance(replay, VictimsReplay)
        before = self.game.past[: replay.t - 1]
        columns = (width - _LABEL_WIDTH) // _COLUMN
        lines = []
        for title, moments in (("Your choice", replay.yours), ("The better choice", replay.better)):
            shown = [*before, *moments[: step + 1]][-columns:]
            lines += [rule(width, title), *_table(shown, self.game.capacity, mark_last=True)]
        return lines

    def draw_whole(self, width: int) -> list[Line]:
        game = self.game
        columns = (width - _LABEL_WIDTH) // _COLUMN
        lines = [Line(("Your game", STRONG))]
        for start in range(0, game.length, columns):
            if start:
                lines.append(Line())
            lines += _table(game.past[start : start + columns], game.capacity)
        return lines


def _note(frame: Resident) -> str:
    return f"{count(frame.last_used, 'reference')} ago, {count(frame.uses, 'use')}"


def _table(moments: Sequence[Moment], capacity: int, mark_last: bool = False) -> list[Line]:
    """The row of references, a row for each frame, and the row of faults."""
    labels = ["reference", "in memory", *[""] * (capacity - 1), "fault"]
    references, *frames, faults = lines = [Line(label).at(_LABEL_WIDTH) for label in labels]
    for number, moment in enumerate(moments, 1):
        is_marked = mark_last and number == len(moments)
        references.extend(" ", (moment.page, CURSOR if is_marked else STRONG))
        faults.extend(" ", ("F", BAD) if moment.fault else " ")
        for place, line in enumerate(frames):
            page = moment.memory[place] if place < len(moment.memory) else ABSENT
            line.extend(" ", (page, PLAIN if page == ABSENT else hue(ord(page))))
    return lines
