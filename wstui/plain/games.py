"""`wstui play --plain`: the games, as questions and answers."""

from wstui.games.base import Game
from wstui.games.registry import GAMES, board_for
from wstui.games.scores import Scores
from wstui.plain.console import Console
from wstui.util.errors import InputError
from wstui.util.text import join_words


def play_games_in_words(console: Console, game: Game | None, scores: Scores) -> None:
    game = game or _choose(console, scores)
    while True:
        _play(console, game)
        scores.add(game)
        _report(console, game, scores)
        offer = "the next level" if game.earns_next_level else "a new game"
        reply = console.ask(f"Press Enter for {offer}, or type restart, games or quit").lower()
        if reply == "restart":
            game = game.restarted()
        elif reply == "games":
            game = _choose(console, scores)
        else:
            game = game.next_game()


def _choose(console: Console, scores: Scores) -> Game:
    console.quote(f"{name}: {game.title} {game.about}" for name, game in GAMES.items())
    while True:
        name = console.ask(f"Type {join_words(list(GAMES), 'or')}").lower()
        if name in GAMES:
            return GAMES[name](scores.next_level(GAMES[name]))


def _play(console: Console, game: Game) -> None:
    board = board_for(game)
    console.quote(
        [
            f"{game.title} Level {game.level_number}: {game.level.title}.",
            f"{game.goal} {game.level.hint}",
            f"Par is {game.describe_score(game.par)}. Type rules, score or quit at any time.",
        ]
    )
    while not game.over:
        console.quote([f"This is {board.progress}.", *board.describe()])
        while True:
            reply = console.ask(board.prompt).lower()
            if reply in ("rules", "help", "?"):
                console.quote(game.rules)
            elif reply == "score":
                console.quote([_standings(game)])
            else:
                try:
                    board.take(reply)
                    break
                except InputError as error:
                    console.refuse(error)


def _standings(game: Game) -> str:
    return " ".join(f"{each.name}: {game.describe_score(each.score)}." for each in game.standings)


def _report(console: Console, game: Game, scores: Scores) -> None:
    rivals = [f"{each.name} {each.rule}." for each in game.rivals]
    console.quote([game.verdict, _standings(game), *rivals, game.par_rule, game.level.lesson])
    if replay := game.replay():
        console.quote(["Here is a replay of your costliest choice.", replay.summary, *replay.steps])
    else:
        console.quote([game.flawless])
    console.quote([f"To challenge a friend: {game.command}", *scores.notices()])
