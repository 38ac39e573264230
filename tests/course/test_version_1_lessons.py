"""What the lessons of version 1 claim, and the beliefs that they must refute.

A lesson of version 2 carries its own `claims` for the check, so its cases here are skipped.
"""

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
def step(lesson, number):
    if LESSONS[lesson].heading.version > 1:
        pytest.skip("the lesson has its own claims")
    return prepare_step(LESSONS[lesson], number - 1, cache_for(lesson))


@pytest.mark.parametrize(
    ("belief", "place", "answer", "reply"),
    [
        ("the working set is LRU with T frames", (7, 1), "3", "not LRU with T frames"),
        ("it is the resident set", (8, 4), "About 4 pages", "resident set"),
        ("duplicates count", (3, 4), "4", "counts once"),
        ("the window is wall-clock time", (3, 6), "Nothing", "time on the clock"),
        ("an idle processor wants more programs", (8, 3), "Over 90%", "frames to spare"),
        ("a cleverer rule cures thrashing", (9, 1), "Over 80%", "nobody needs"),
        ("overcommitment always thrashes", (8, 7), "Under 20%", "each fault now cost"),
        ("every missing reference is a fault", (9, 8), "All of them", "Leaving the set"),
        ("more frames always help", (7, 7), "Fewer", "everyone expects"),
    ],
)
def test_a_misconception_gets_its_own_reply(belief, place, answer, reply):
    marked = step(*place).challenge.mark(answer)
    assert not marked.right, belief
    assert reply in marked.reply


@pytest.mark.parametrize(
    ("place", "claim"),
    [
        ((2, 6), "fault_rate < 1%"),
        ((3, 7), "reference(t=11) <= set(t=10+T) - set(t=11+T)"),
        ((4, 3), "correct_count = correct_count(t=6)"),
        ((4, 5), "best_window = T"),
        ((4, 7), "best_window = T"),
        ((5, 4), "reference(t=1) <= contents(t=2*T) - contents(t=2*T+1)"),
        ((6, 5), "size_sum - size_sum(T=4) = missing_count(T=4) - size(T=4)"),
        ((7, 5), "faults = faults(policy=vmin)"),
        (
            (7, 5),
            "mean_held(source=uniform, T=20) > 4.5 * mean_held(source=uniform, T=20, policy=vmin)",
        ),
        ((8, 3), "thrashing"),
        ((8, 6), "thrashing"),
        ((8, 7), "not thrashing"),
        ((8, 7), "demand > 2 * M"),
        ((9, 1), "thrashing"),
        ((9, 3), "demand <= M"),
        ((9, 4), "program_references(program=12) > 1000"),
        ((9, 7), "thrashing"),
        ((12, 3), "faults >= 64 * 512"),
        ((12, 6), "pages < pages(source=quicksort)"),
    ],
)
def test_what_a_step_says_is_so(place, claim):
    assert holds(claim, step(*place).challenge.revealed, cache_for(place[0]))


def test_adaptive_lru_swings_as_the_lesson_says():
    asked = step(10, 6).challenge
    times = range(1, asked.revealed.t + 1)
    frames = [
        parse_formula(f"allowance(t={t})").value(asked.revealed, cache_for(10)) for t in times
    ]
    assert [number for number, _ in groupby(frames)] == [1, 2, 3, 4, 3, 4]


@pytest.mark.parametrize(
    ("place", "moves", "reply"),
    [
        ((2, 8), ["edit 1 2 3 4"], "Keep all 12"),
        ((2, 8), ["a*2"], "More memory"),
        ((4, 4), ["+*5"], "linger"),
        ((7, 4), ["end"], "has ended"),
        ((8, 5), ["a*8", "play 60000"], "fewer will do it"),
        ((8, 5), ["set memory M = 12", "play 60000"], "Leave memory"),
        ((9, 2), ["p", "play 40000"], "Keep to global-lru"),
        ((11, 5), ["set block b = 40"], "smaller block"),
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
    switch, cure = step(9, 1).challenge, step(9, 2).challenge
    scenes = (switch.scene, switch.revealed, cure.scene)
    fifo, lru, shown = (parse_formula("utilization").value(s, cache_for(9)) for s in scenes)
    assert fifo < lru == shown
