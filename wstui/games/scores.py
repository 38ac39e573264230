"""The best score at each level, kept in scores.json in the user's data folder.

Seeds differ in how hard they are, so the best game is the one that is furthest ahead of its par.
The fields of the dataclasses are the file's keys, so their names cannot change.
"""

from dataclasses import dataclass, replace
from pathlib import Path

from wstui.games.base import Game, Level
from wstui.state.codec import decode
from wstui.state.record_file import RecordFile, versioned_json
from wstui.util.paths import data_path

VERSION = 1


@dataclass(frozen=True)
class Best:
    game: str
    level: str
    score: int
    par: int
    seed: int


@dataclass(frozen=True)
class ScoresRecord:
    version: int
    best: tuple[Best, ...] = ()

    def at(self, game: type[Game], level: Level) -> Best | None:
        matches = (each for each in self.best if (each.game, each.level) == (game.name, level.id))
        return next(matches, None)


def scores_path() -> Path:
    return data_path("scores.json")


class Scores(RecordFile[ScoresRecord]):
    noun = "best scores"

    def __init__(self, path: Path | None) -> None:
        super().__init__(path, ScoresRecord(VERSION))

    def parse(self, data: bytes) -> ScoresRecord:
        return decode(ScoresRecord, versioned_json(data, VERSION), "scores")

    def add(self, game: Game) -> None:
        """Keep a finished game's score, if it is the best so far."""
        new = Best(game.name, game.level.id, game.score, game.par, game.seed)

        def with_best(record: ScoresRecord) -> ScoresRecord:
            old = record.at(type(game), game.level)
            if old and game.lead(old.score, old.par) >= game.lead(new.score, new.par):
                return record
            others = (each for each in record.best if each != old)
            return replace(record, best=(*others, new))

        self.change(with_best)

    def describe(self, game: type[Game], level: Level) -> str:
        best = self.record.at(game, level)
        if best is None:
            return "not played yet"
        return f"best {game.describe_score(best.score)}, par {game.describe_score(best.par)}"

    def next_level(self, game: type[Game]) -> int:
        """The number of the first level at which par has not been made, or else of the last."""
        for number, level in enumerate(game.levels, 1):
            best = self.record.at(game, level)
            if best is None or game.lead(best.score, best.par) < 0:
                return number
        return len(game.levels)
