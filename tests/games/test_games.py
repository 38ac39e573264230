import io
import random
from pathlib import Path

import pytest

import wstui
from tests.driving import SIZES, press, run, run_json, session_on
from wstui.games.load import LoadGame, busy_percent, working_set_principle
from wstui.games.registry import GAMES, board_for
from wstui.games.scores import Scores, scores_path
from wstui.games.victims import VictimsGame
from wstui.ui.games.menu import show_games
from wstui.ui.games.playing import GameOverlay

LEVELS = [(game, n) for game in GAMES.values() for n in range(1, len(game.levels) + 1)]


def play_victims(game, choose):
    while not game.over:
        game.evict(choose(game.frames).page)
    return game


def as_lru(frames):
    return max(frames, key=lambda frame: frame.last_used)


@pytest.mark.parametrize("level", range(1, 6))
@pytest.mark.parametrize("seed", range(3))
def test_victims_is_scored_by_the_real_policies(level, seed):
    game = play_victims(VictimsGame(level, seed), as_lru)
    string = " ".join(moment.page for moment in game.past)
    scores = {each.name: each.score for each in game.standings}
    for name in ("FIFO", "LRU", "OPT"):
        assert scores[name] == wstui.faults(string, name.lower(), frames=game.capacity)
    assert scores["You"] == scores["LRU"]
    assert sum(game.costs) == scores["You"] - scores["OPT"]
    assert (game.replay() is None) == (scores["You"] == scores["OPT"])


def test_a_loop_is_won_by_removing_the_newest_page():
    game = play_victims(VictimsGame(3, 1), lambda frames: min(frames, key=lambda f: f.last_used))
    assert game.made_par and game.replay() is None
    assert play_victims(game.restarted(), as_lru).score == game.length


def test_the_future_and_opt_are_hidden_until_the_end():
    game = VictimsGame(5, 2)
    assert [each.name for each in game.standings] == ["You", "FIFO", "LRU"]
    references = board_for(game).draw(78)[0].text.split()
    assert references[1:-2] == [*(moment.page for moment in game.past), game.wanted]


@pytest.mark.parametrize("level", range(1, 5))
def test_the_principle_makes_par_and_running_everything_does_not(level):
    careful = LoadGame(level, 5)
    greedy = careful.restarted()
    while not careful.over:
        careful.chosen = working_set_principle(careful.programs, careful.capacity)
        careful.play_round()
        greedy.chosen = {program.number for program in greedy.programs}
        greedy.play_round()
    assert careful.score == careful.par and careful.replay() is None
    assert greedy.score < careful.par - 15
    lost = busy_percent(careful.past) - busy_percent(greedy.past)
    assert sum(greedy.costs) == pytest.approx(lost)
    assert f"cost {max(greedy.costs):.1f} points" in greedy.replay().summary


@pytest.mark.parametrize("size", [SIZES[0], (80, 30), (120, 40)])
@pytest.mark.parametrize(("game_class", "level"), LEVELS)
def test_random_keys_finish_a_game_and_every_screen_fits(game_class, level, size):
    rng = random.Random(level)
    session = session_on(size=size, ascii=level % 2 == 0)
    overlay = GameOverlay(session, game_class(level, 3), show_games(session).scores)
    session.push(overlay)

    def press_and_check(key):
        screen = press(session, key)
        chrome = session.chrome(*session.size)
        assert len(chrome.sheet) + len(chrome.notice) <= session.size[1] - 2, screen
        assert "…" not in screen
        return screen

    assert "par" in press_and_check("?").lower()
    press_and_check("escape")
    while not overlay.game.over:
        screen = press_and_check(rng.choice(board_for(overlay.game).moves()).key)
    assert " par: " in screen
    assert "Step 1 of" in press_and_check("enter")
    for _ in overlay.game.replay().steps:
        press_and_check("right")
    assert f"best {overlay.game.describe_score(overlay.game.score)}" in press(session, "escape")


@pytest.mark.parametrize("game_class", GAMES.values())
def test_the_rivals_are_explained_and_a_tall_screen_has_the_rules_too(game_class):
    game = game_class(1, 3)
    for size, has_rules in (((80, 24), False), ((120, 40), True)):
        session = session_on(size=size)
        session.push(GameOverlay(session, game, Scores(None)))
        words = " ".join(press(session, "R").split())
        assert all(rival.rule in words for rival in game.rivals)
        assert (game.rules[-1] in words) == has_rules


def test_a_key_that_is_no_move_says_which_are():
    session = session_on()
    assert "Pure chance" in press(session, ": 'type:play a game' enter")
    assert "Press " in press(session, "enter z").splitlines()[-2]


def test_only_a_better_game_takes_the_place_of_the_best(capsys):
    scores = Scores(scores_path())
    for choose in (as_lru, lambda frames: frames[0], as_lru):
        scores.add(play_victims(VictimsGame(3, 1), choose))
    loop = run_json(capsys, "play", "victims", "--list")["levels"][2]
    assert loop["best"] < 28 and (loop["par"], loop["seed"]) == (14, 1)


def test_scores_of_version_1_open():
    record = Scores(Path(__file__).parents[1] / "formats/scores-1.json").record
    assert record.at(VictimsGame, VictimsGame.levels[2]).score == 15


@pytest.mark.parametrize(
    ("game", "typed", "refusal"),
    [
        ("victims", "z\nrules\nscore\n" + "a\nb\nc\nd\ne\n" * 9, "Choose a page that is in"),
        ("load", "\nx\n9\n1 2 3 4 5 6\n\n\n\n\n", "Type the programs' numbers"),
    ],
)
def test_both_games_work_in_words(capsys, monkeypatch, game, typed, refusal):
    monkeypatch.setattr("sys.stdin", io.StringIO(typed))
    status, out, _ = run(capsys, "play", game, "--seed", 1, "--plain")
    assert status == 0 and refusal in out and "replay of your costliest choice" in out
    assert run_json(capsys, "play", game, "--list")["levels"][0]["best"]


@pytest.mark.parametrize(
    ("words", "message"),
    [(("--level", 2), "need a game"), (("load", "--level", 9), "from 1 to 4"), (("x",), "victims")],
)
def test_bad_arguments_are_named(capsys, words, message):
    status, _, err = run(capsys, "play", *words)
    assert status == 2 and message in err
