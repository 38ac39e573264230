"""What the course says: its shape, its claims, and the beliefs that it must refute."""

import functools
import re
from collections import Counter
from itertools import groupby

import pytest

from tests.learning import cache_for
from wstui.course.lessons.catalog import course
from wstui.course.lessons.goals import Goal
from wstui.course.lessons.prose import fill
from wstui.course.lessons.steps import learned_points, prepare_step
from wstui.course.moves import apply_move, parse_move
from wstui.course.quantities.formulas import holds, parse_formula
from wstui.state.cache import ResultCache
from wstui.state.scene import Scene, Source

LESSONS = {lesson.number: lesson for lesson in course()}
STEPS = [(n, step + 1) for n, lesson in LESSONS.items() for step in range(len(lesson.steps))]


@functools.cache
def step(lesson, number):
    return prepare_step(LESSONS[lesson], number - 1, cache_for(lesson))


def test_each_lesson_is_short_and_varied():
    assert list(LESSONS) == list(range(1, 14))
    for lesson in LESSONS.values():
        assert 5 <= lesson.heading.minutes <= 10
        assert 6 <= len(lesson.steps) <= 9
        assert len({one.script.kind for one in lesson.steps}) >= 3


def test_no_formula_is_left_in_the_words():
    words = [point for n, one in LESSONS.items() for point in learned_points(one, cache_for(n))]
    for place in STEPS:
        asked = step(*place).challenge
        assert len(asked.hints) >= 3, place
        words += [step(*place).text, asked.prompt, *asked.hints]
        if not isinstance(asked, Goal):
            words += [asked.explanation, *asked.choices, *(slip.reply for slip in asked.slips)]
    assert [text for text in words if re.search(r"\{[^}]*[^\d }]", text)] == []


def test_the_right_option_cannot_be_told_by_its_place_or_length():
    asked = [step(*place).challenge for place in STEPS]
    choices = [one for one in asked if len(getattr(one, "choices", ())) > 2]
    places = Counter(one.choices.index(one.answer) for one in choices)
    last = sum(one.answer == one.choices[-1] for one in choices)
    longest = sum(
        all(len(one.answer) > len(other) for other in {*one.choices} - {one.answer})
        for one in choices
    )
    assert max(*places.values(), last, longest) < 0.42 * len(choices)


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


def test_a_step_has_words_for_the_eye_and_for_the_ear():
    seen, heard = (
        prepare_step(one, 1, ResultCache()).challenge
        for one in (LESSONS[3], LESSONS[3].worded_for_plain())
    )
    assert seen.prompt.startswith("Move with the arrows") and seen.prompt.endswith("in the set.")
    assert heard.prompt == "Give the working set at each of the last three times."
    assert heard.answer == seen.answer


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


@pytest.mark.parametrize(
    ("text", "filled"),
    [
        ("{next_pages(t=3, k=2)} {next_pages(t=7, k=3)} {next_pages(t=8, k=1)}", "{1 4} {5} {}"),
        ("{overlap(t=3, lag=3, T=3)} {overlap(t=3, lag=0, T=2)}", "1 2"),
        ("{pages > 4 > 3} {pages > 4 > 4} {not 1 < pages < 5}", "yes no yes"),
        ("{normal_below(k=0)} {normal_below(k=2):.3}", "0.50 0.977"),
        ("{1 - 1 / pages:%} {10 * pages} {1 2 6} {1-3}", "80% 50 {1 2 6} {1-3}"),
    ],
)
def test_figures_on_a_string_worked_by_hand(text, filled):
    assert fill(text, Scene(source=Source("text", "1 2 3 4 4 1 2 5")), ResultCache()) == filled


def test_lru_does_better_than_fifo_and_just_as_the_next_step_shows():
    switch, cure = step(9, 1).challenge, step(9, 2).challenge
    scenes = (switch.scene, switch.revealed, cure.scene)
    fifo, lru, shown = (parse_formula("utilization").value(s, cache_for(9)) for s in scenes)
    assert fifo < lru == shown
