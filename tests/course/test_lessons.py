"""What must hold of every lesson in the course, whatever it says."""

import functools
import json
import re
from collections import Counter
from dataclasses import replace

from tests.driving import run_json
from tests.learning import cache_for, each_lesson
from wstui.cli.learn import lesson_problems
from wstui.course.glossary import glossary
from wstui.course.lessons.catalog import course, suggested_lesson
from wstui.course.lessons.routes import ROUTES
from wstui.course.lessons.steps import learned_points, prepare_step
from wstui.course.progress import Progress
from wstui.course.question import Question
from wstui.util.paths import progress_path


@functools.cache
def steps_of(number):
    (lesson,) = (lesson for lesson in course() if lesson.number == number)
    return [prepare_step(lesson, index, cache_for(number)) for index in range(len(lesson.steps))]


def test_the_routes_take_in_every_lesson():
    on_a_route = {number for route in ROUTES.values() for number in route.numbers}
    assert set(range(1, 14)) <= {lesson.number for lesson in course()} <= on_a_route


@each_lesson
def test_a_lesson_is_short_and_has_its_opening_page(lesson):
    heading = lesson.heading
    assert heading.minutes <= 15 and len(lesson.steps) <= 16
    assert heading.version == 1 or (heading.question and heading.today and heading.routes)


@each_lesson
def test_no_formula_is_left_in_the_words(lesson):
    words = learned_points(lesson, cache_for(lesson.number))
    for step in steps_of(lesson.number):
        asked = step.challenge
        words += [step.text, asked.prompt, *asked.hints, *(slip.reply for slip in asked.slips)]
        if isinstance(asked, Question):
            words += [asked.explanation, *asked.choices]
    assert [text for text in words if re.search(r"\{[^}]*[a-z(][^}]*\}", text)] == []


def test_the_right_option_cannot_be_told_by_its_place_or_length():
    asked = [step.challenge for lesson in course() for step in steps_of(lesson.number)]
    choices = [one for one in asked if len(getattr(one, "choices", ())) > 2]
    places = Counter(one.choices.index(one.answer) for one in choices)
    last = sum(one.answer == one.choices[-1] for one in choices)
    longest = sum(
        all(len(one.answer) > len(other) for other in {*one.choices} - {one.answer})
        for one in choices
    )
    assert max(*places.values(), last, longest) < 0.45 * len(choices)


def test_steps_solved_in_the_first_release_still_count(capsys):
    """A rewritten step says with `was` which step of version 1 it stands for."""
    lessons = [
        {"id": "window", "step": 2, "solved": [0, 1], "done": True},
        {"id": "thrashing", "step": 3, "solved": [0, 1, 2], "done": False},
    ]
    progress_path().parent.mkdir(parents=True)
    progress_path().write_text(json.dumps({"version": 1, "lessons": lessons}))
    rows = {row["id"]: row for row in run_json(capsys, "learn", "--list")["lessons"]}
    assert rows["window"]["done"] and rows["thrashing"]["solved"] == 3


def test_a_newcomer_begins_with_a_lesson_that_has_no_jargon():
    first = suggested_lesson(Progress(None).record)
    assert first.number == 0 and not first.heading.terms
    jargon = tuple(entry.term for entry in glossary())
    later = replace(course()[-1], heading=replace(first.heading, terms=jargon))
    assert lesson_problems(first, [first, later], cache_for(0)) == []
