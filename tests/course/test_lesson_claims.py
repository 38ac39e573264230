"""What the lessons say is so, and they refute the beliefs that learners bring."""

import functools
from itertools import groupby

import pytest

from tests.learning import cache_for
from wstui.course.lessons.catalog import course
from wstui.course.lessons.steps import prepare_step
from wstui.course.moves import apply_move, parse_move
from wstui.course.quantities.formulas import holds, parse_formula

LESSONS = {lesson.number: lesson for lesson in course()}


@functools.cache
def step(lesson, id):
    return prepare_step(LESSONS[lesson], LESSONS[lesson].index_of(id), cache_for(lesson))


@pytest.mark.parametrize(
    ("belief", "place", "answer", "reply"),
    [
        ("the working set is LRU with T frames", (7, "not-lru"), "3", "not LRU with T frames"),
        ("it is the resident set", (8, "need-and-have"), "About 4 pages", "resident set"),
        ("duplicates count", (3, "size"), "4", "counts only once"),
        ("the window is wall-clock time", (3, "waiting"), "Nothing", "measured in seconds"),
        ("an idle processor wants more programs", (8, "collapse"), "Over 90%", "frames to spare"),
        ("a cleverer rule cures thrashing", (9, "better-policy"), "Over 80%", "nobody needs"),
        ("overcommitment always thrashes", (8, "fast-device"), "Under 20%", "each fault now cost"),
        (
            "every missing reference is a fault",
            (9, "missing-is-not-a-fault"),
            "All of them",
            "leaves the set",
        ),
        ("more frames always help", (14, "belady"), "Fewer", "Most people expect"),
    ],
)
def test_a_misconception_gets_its_own_reply(belief, place, answer, reply):
    marked = step(*place).challenge.mark(answer)
    assert not marked.right, belief
    assert reply in marked.reply


@pytest.mark.parametrize(
    ("place", "claim"),
    [
        ((2, "reward"), "fault_rate < 1%"),
        ((3, "after-a-move"), "reference(t=11) <= set(t=10+T) - set(t=11+T)"),
        ((4, "too-long"), "correct_count = correct_count(t=6)"),
        ((4, "long-run"), "best_window = T"),
        ((4, "short-stays"), "best_window = T"),
        ((5, "how-late"), "reference(t=1) <= contents(t=2*T) - contents(t=2*T+1)"),
        ((6, "one-longer"), "size_sum - size_sum(T=4) = missing_count(T=4) - size(T=4)"),
        ((7, "vmin"), "faults = faults(policy=vmin)"),
        (
            (7, "vmin"),
            "mean_held(source=uniform, T=20) > 4.5 * mean_held(source=uniform, T=20, policy=vmin)",
        ),
        ((8, "collapse"), "thrashing"),
        ((8, "eager"), "thrashing"),
        ((8, "fast-device"), "not thrashing"),
        ((8, "fast-device"), "demand > 2 * M"),
        ((9, "better-policy"), "thrashing"),
        ((9, "principle"), "demand <= M"),
        ((9, "deactivate"), "program_references(program=12) > 1000"),
        ((9, "local-is-not-enough"), "thrashing"),
        ((12, "measure"), "faults >= 64 * 512"),
        ((12, "sorting"), "pages < pages(source=quicksort)"),
    ],
)
def test_what_a_step_says_is_so(place, claim):
    assert holds(claim, step(*place).challenge.revealed, cache_for(place[0]))


def test_adaptive_lru_swings_as_the_lesson_says():
    asked = step(10, "frames").challenge
    times = range(1, asked.revealed.t + 1)
    frames = [
        parse_formula(f"allowance(t={t})").value(asked.revealed, cache_for(10)) for t in times
    ]
    assert [number for number, _ in groupby(frames)] == [1, 2, 3, 4, 3, 4]


@pytest.mark.parametrize(
    ("place", "moves", "reply"),
    [
        ((2, "reorder"), ["edit 1 2 3 4"], "Keep all 12"),
        ((2, "reorder"), ["a*2"], "more memory"),
        ((4, "best"), ["+*5"], "Old pages remain"),
        ((7, "past-and-future"), ["end"], "has ended"),
        ((8, "edge"), ["a*8", "play 60000"], "fewer programs are enough"),
        ((8, "edge"), ["set memory M = 12", "play 60000"], "Leave memory"),
        ((9, "by-hand"), ["p", "play 40000"], "Keep to global LRU"),
        ((11, "larger-blocks"), ["set block b = 40"], "smaller block"),
    ],
)
def test_a_goal_refuses_a_short_cut(place, moves, reply):
    goal, cache = step(*place).challenge, cache_for(place[0])
    scene = goal.scene
    for text in moves:
        scene = apply_move(parse_move(text), scene, cache)
    marked = goal.mark(scene, cache)
    assert not marked.right
    assert reply in marked.reply
    assert marked.reply == marked.reply.strip()


def test_lru_does_better_than_fifo_and_just_as_the_next_step_shows():
    switch, cure = step(9, "better-policy").challenge, step(9, "by-hand").challenge
    scenes = (switch.scene, switch.revealed, cure.scene)
    fifo, lru, shown = (parse_formula("utilization").value(s, cache_for(9)) for s in scenes)
    assert fifo < lru == shown
