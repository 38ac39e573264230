"""`wstui play`: two games in which you are the operating system."""

import argparse

from wstui.cli.flags import add_plain, add_seed
from wstui.cli.output import add_format, emit, in_ascii, notify
from wstui.cli.screen import attach_terminal, launch
from wstui.games.base import Game
from wstui.games.registry import GAMES
from wstui.games.scores import Scores, scores_path
from wstui.plain.console import conversation
from wstui.plain.games import play_games_in_words
from wstui.render.table import Cell, Table
from wstui.state.cache import ResultCache
from wstui.state.scene import Scene
from wstui.ui.files import Files
from wstui.ui.games.menu import show_games
from wstui.ui.games.playing import GameOverlay
from wstui.ui.keymap import new_session
from wstui.util.errors import InputError

EXAMPLES = (
    "wstui play                            choose a game and a level",
    "wstui play victims                    choose which page leaves memory",
    "wstui play load --level 2 --seed 7    choose which programs run",
    "wstui play --list                     the levels, and your best scores",
)


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument
    add("game", nargs="?", type=str.lower, choices=GAMES, help="the game (default: show a menu)")
    add("--level", metavar="N", help="the level (default: the first where you have not made par)")
    add_seed(parser, "game", default=None)
    add("--list", action="store_true", help="list the levels and your best scores")
    add_plain(parser)
    add_format(parser, "text", "json", "csv", "markdown", "latex")


def run(arguments: argparse.Namespace) -> int:
    if arguments.list:
        return _list(arguments, Scores(scores_path()))
    if arguments.format != "text":
        raise InputError("--format goes with --list")
    if not arguments.game and (arguments.level or arguments.seed is not None):
        raise InputError("--level and --seed need a game, as in wstui play victims --level 2")
    if arguments.plain or not attach_terminal():
        scores = Scores(scores_path())
        game = _chosen_game(arguments, scores)
        with conversation(in_ascii(arguments)) as console:
            play_games_in_words(console, game, scores)
        return 0
    cache = ResultCache()
    session = new_session(Scene(), cache, Files(cache), in_ascii(arguments))
    scores = show_games(session).scores
    if game := _chosen_game(arguments, scores):
        session.push(GameOverlay(session, game, scores))
    return launch(session)


def _chosen_game(arguments: argparse.Namespace, scores: Scores) -> Game | None:
    if not arguments.game:
        return None
    game = GAMES[arguments.game]
    if arguments.level:
        return game(game.level_named(arguments.level), arguments.seed)
    # A seed must give everyone the same game, whatever they have played before.
    return game(scores.next_level(game) if arguments.seed is None else 1, arguments.seed)


def _list(arguments: argparse.Namespace, scores: Scores) -> int:
    for notice in scores.notices():
        notify(notice)
    header = ("game", "level", "title", "best", "par", "seed")
    rows: list[tuple[Cell, ...]] = []
    for game in [GAMES[arguments.game]] if arguments.game else GAMES.values():
        for number, level in enumerate(game.levels, 1):
            best = scores.record.at(game, level)
            figures = (best.score, best.par, best.seed) if best else (None, None, None)
            rows.append((game.name, number, level.title, *figures))
    records = [dict(zip(header, row, strict=True)) for row in rows]
    return emit(arguments, {"levels": records}, lambda: Table(header, rows))
