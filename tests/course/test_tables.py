import io
import random

import pytest

from tests.driving import press, session_on
from wstui.course.answer_types import TABLE
from wstui.course.asking import ask
from wstui.course.attempt import QuestionAttempt
from wstui.course.lessons.check import find_problems
from wstui.course.lessons.files import read_lesson
from wstui.plain.app import play_in_words
from wstui.plain.console import Console, EndedError
from wstui.policies.registry import POLICIES
from wstui.state.cache import ResultCache
from wstui.state.policies_scene import PoliciesScene
from wstui.state.scene import Scene, Source
from wstui.util.errors import InputError

FIXED = [name for name, policy in POLICIES.items() if policy.fixed_space]


def attempt_at(string, policy, frames=3):
    length = len(string.split())
    policies = PoliciesScene(first=policy, frames=frames)
    scene = Scene("policies", Source("text", string), length, asked=length, policies=policies)
    return QuestionAttempt(ask("contents", scene, ResultCache(), "Fill it in.", TABLE))


def test_a_column_may_have_the_tables_marks_or_say_that_nothing_changes():
    assert attempt_at("1 2 2 1 3", "clock").submit("1*; >1* 2*; same; hit; 1* 2* 3*").right
    assert attempt_at("hit run", "fifo").submit("hit; hit run").right


@pytest.mark.parametrize(
    ("policy", "typed", "slip", "words"),
    [
        ("lru", "1;12;123;=;423", "FIFO's victim", "time 5. Page 1 would be FIFO's victim. LRU"),
        ("fifo", "1;12;123;=;143", "LRU's victim", "Page 2 would be LRU's victim"),
        ("lru", "1;12;123;12", "hit taken for a fault", "Page 1 was already in memory"),
        ("lru", "1;12;123;121", "duplicates counted", "Page 1 was already in memory"),
        ("lru", "1;=", "fault taken for a hit", "Page 2 was not in memory"),
        ("lru", "1;2", "empty frame overlooked", "page 1 can stay"),
        ("lru", "1;123", "page from nowhere", "Page 3 was not in memory"),
        ("lru", "1;12;123;=;1234", "nothing removed", "only 3 frames"),
        ("lru", "1;12;123;=;14", "too many removed", "only one page leaves"),
        ("clock", "1;12;123;=;423;=;453", "FIFO's victim", "bit is set, so the hand clears"),
        (
            "clock",
            "1;12;123;=;423;=;523",
            "OPT's victim",
            "cleared the use bit of page 3 at time 5",
        ),
    ],
)
def test_it_stops_at_the_first_slip_and_names_it(policy, typed, slip, words):
    attempt = attempt_at("1 2 3 1 4 2 5 2 3", policy)
    marked = attempt.submit(typed)
    assert (marked.right, marked.slip) == (False, slip) and words in marked.reply
    assert attempt.question.part.startswith(f"Time {typed.count(';') + 1} ")


@pytest.mark.parametrize("policy", FIXED)
def test_of_all_victims_only_the_policys_own_and_its_ties_pass(policy):
    rng = random.Random(policy)
    string = " ".join(rng.choice("123456") + rng.choice(["", "", ":w"]) for _ in range(16))
    attempt = attempt_at(string, policy)
    while not attempt.finished:
        question = attempt.question
        table = question.context
        labels = table.trace.labels
        right = {labels[page] for page in (*table.step.evicted, *table.step.tied)}
        for victim in table.before if right else ():
            column = {*table.before, labels[table.step.page]} - {victim}
            marked = question.mark(" ".join(column))
            assert marked.right == (victim in right) and ", ." not in marked.reply
        assert all(line.width <= 78 for line in TABLE.picture(question, "1", 78))
        assert attempt.submit(TABLE.short_solution(question)).right
    assert attempt.right_first_time


def test_the_table_follows_a_tie_as_the_learner_broke_it():
    attempt = attempt_at("1 2 3 4 4 5 4", "opt")
    assert "ties with page 1" in attempt.submit("1;12;123;124").reply
    assert attempt.question.solution.startswith("1 2 4;")
    assert not attempt.question.mark("423").right
    assert attempt.submit("=;154;=").right and attempt.right_first_time


def test_what_cannot_be_read_costs_nothing():
    attempt = attempt_at("1 2", "lru")
    for text in ("", "9", "1;12;12"):
        with pytest.raises(InputError):
            attempt.submit(text)
    assert not attempt.wrong_answers
    with pytest.raises(InputError, match="fixed frames"):
        attempt_at("1 2", "ws")


def test_h_asks_for_the_table_and_esc_stops_at_the_column_reached():
    session = session_on("belady", size=(80, 23))
    session.show(Scene("policies", session.scene.source, policies=PoliciesScene(first="fifo")))
    screen = press(session, "h type:12 enter type:123 enter type:124 enter")
    assert "Time 4 uses page 4" in screen and "Page 3 would be OPT's victim" in screen
    assert "replaces page 1" in press(session, "type:423 enter")
    press(session, "escape")
    assert (session.scene.t, session.scene.asked, session.overlays) == (5, 0, [])


def test_a_lesson_step_can_be_a_table(tmp_path):
    path = tmp_path / "table.toml"
    path.write_text(
        'version = 1\ntitle = "A table"\nlearned = ["Tables."]\n'
        '[[step]]\nkind = "table"\ntext = "Try."\nask = "Fill it."\n'
        'scene = { source = "belady", view = "policies", t = 12, policies = { first = "clock" } }\n'
    )
    assert find_problems(read_lesson(path), ResultCache()) == []


def test_h_asks_for_the_table_in_words():
    scene = Scene(
        "policies", Source("text", "1 2 3 1 4"), policies=PoliciesScene(first="clock", frames=3)
    )
    said = io.StringIO()
    with pytest.raises(EndedError):
        play_in_words(Console(io.StringIO("h\n12;123\n12\n=\n423\n"), said), scene, ResultCache())
    words = " ".join(said.getvalue().split())
    assert "Time 4 uses page 1" in words and "Page 1 was already in memory" in words
    assert "The hand is at frame 1." in words and "Right. Those columns have 3 faults." in words
