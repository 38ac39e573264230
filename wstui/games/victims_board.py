"""The board of the victims game: the table that exams use, with the future left blank."""

from collections.abc import Sequence
from functools import partial

from wstui.games.base import Replay
from wstui.games.board import Board, Move
from wstui.games.victims import Moment, Resident, VictimsGame, VictimsReplay
from wstui.render.glyphs import ABSENT, ASKED
from wstui.render.line import Line, wrap
from wstui.render.theme import BAD, CURSOR, KEY, PLAIN, STRONG, hue
from wstui.util.text import count, join_words

_LABEL_WIDTH = 12
_COLUMN = 2


class VictimsBoard(Board):
    game_class = VictimsGame
    prompt = "Which page should leave"
    game: VictimsGame

    @property
    def progress(self) -> str:
        return f"request {min(len(self.game.past) + 1, self.game.length)} of {self.game.length}"

    def moves(self) -> list[Move]:
        pages = sorted(frame.page for frame in self.game.frames)
        word = "remove that page"
        return [
            Move(page.lower(), f"remove page {page}", partial(self.take, page), word, (page,))
            for page in pages
        ]

    def take(self, text: str) -> None:
        self.game.evict(text.strip().upper())

    def draw(self, width: int) -> list[Line]:
        game = self.game
        notes = [_note(frame) for frame in game.frames]
        notes_column = width - len("00 requests ago, 00 uses")
        columns = (notes_column - _LABEL_WIDTH) // _COLUMN - 2
        requests, *frames, faults = _table(game.past[-columns:], game.capacity)
        requests.extend(" ", (game.wanted, CURSOR)).at(notes_column, ("last used", STRONG))
        for line, note in zip(frames, notes, strict=True):
            line.extend(" ", (ASKED, KEY)).at(notes_column, note)
        news = wrap(width, game.news)
        question = wrap(width, (game.question, STRONG))
        return [requests, *frames, faults, Line(), *news, *question]

    def describe(self) -> list[str]:
        game = self.game
        recent = [moment.page for moment in game.past[-12:]]
        pages = [f"{frame.page} was last used {_note(frame)}." for frame in game.frames]
        return [
            game.news,
            f"The latest requests were {', '.join(recent)}.",
            f"Memory holds {join_words([frame.page for frame in game.frames])}.",
            *pages,
            game.question,
        ]

    def draw_replay(self, replay: Replay, step: int, width: int) -> list[Line]:
        assert isinstance(replay, VictimsReplay)
        # A little of what came before shows where the two games part.
        before = self.game.past[: replay.t - 1][-3:]
        columns = (width - _LABEL_WIDTH) // _COLUMN
        lines = []
        for title, moments in (("Your choice", replay.yours), ("The better choice", replay.better)):
            shown = [*before, *moments[: step + 1]][-columns:]
            lines += [Line((title, STRONG)), *_table(shown, self.game.capacity)]
        return lines


def _note(frame: Resident) -> str:
    return f"{count(frame.last_used, 'request')} ago, {count(frame.uses, 'use')}"


def _table(moments: Sequence[Moment], capacity: int) -> list[Line]:
    """The row of requests, a row for each frame, and the row of faults."""
    labels = ["requests", "in memory", *[""] * (capacity - 1), "faults"]
    requests, *frames, faults = lines = [Line(label).at(_LABEL_WIDTH) for label in labels]
    for moment in moments:
        requests.extend(" ", (moment.page, STRONG))
        faults.extend(" ", ("F", BAD) if moment.fault else " ")
        for place, line in enumerate(frames):
            page = moment.memory[place] if place < len(moment.memory) else ABSENT
            line.extend(" ", (page, PLAIN if page == ABSENT else hue(ord(page))))
    return lines
