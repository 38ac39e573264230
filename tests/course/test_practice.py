import hashlib
import re
from collections import Counter
from dataclasses import replace
from functools import cache

import pytest

from tests.driving import press, run, run_json, session_on
from wstui.course.practice.drill import Drill
from wstui.course.practice.exercise import draw_exercise
from wstui.course.practice.seeded_random import SeededRandom
from wstui.course.practice.topics import TOPICS, WORKSHEET_TOPICS, topics_named
from wstui.course.progress import Progress
from wstui.course.values import show
from wstui.model import definitions
from wstui.render.line import wrap
from wstui.ui.course.contents import progress_of
from wstui.ui.course.practice import practise
from wstui.util.errors import InputError

SEEDS = range(4)
each_topic = pytest.mark.parametrize("topic", TOPICS, ids=lambda topic: topic.name)


@cache
def exercises(topic):
    return [
        draw_exercise(form, SeededRandom(f"{topic.name} {seed}"))
        for form in topic.forms
        for seed in SEEDS
    ]


def showing(topic, exercise, ascii=False):
    session = session_on(size=(80, 23), guest=True, ascii=ascii)
    practise(
        session,
        Drill(progress_of(session), [replace(topic, forms=(lambda _: exercise,), table=None)], 1),
    )
    return session


def squeezed(text):
    return "".join(text.split())


def test_a_seed_gives_the_same_questions_on_every_machine_and_release():
    every = [one for topic in WORKSHEET_TOPICS for one in exercises(topic)]
    strings = r"\d+(?: \d+){5,}"
    words = [(re.findall(strings, one.given), show(one.question.answer)) for one in every]
    assert hashlib.sha256(ascii(words).encode()).hexdigest()[:16] == "e041dc94093a6da3"


@each_topic
def test_the_solution_passes_and_every_slip_is_named(topic):
    for exercise in exercises(topic):
        question = exercise.question
        assert question.mark(question.solution).right
        assert question.clues and question.explanation and question.slips
        for slip in question.slips:
            write = repr if isinstance(slip.value, float) else question.answer_type.format
            text = write(slip.value)
            if question.answer_type.name != "set" or isinstance(slip.value, frozenset):
                marked = question.mark(text)
                assert not marked.right, (exercise.given, slip)
                assert marked.reply in [one.reply for one in question.slips]


def fits(topic, exercise, ascii):
    question, session = exercise.question, showing(topic, exercise, ascii)
    overlay = session.overlays[-1]
    rows = [row[0] for row in exercise.working[0].rows] if exercise.has_picture else []
    names = [name.split()[:2] for name in rows if name.startswith(("page ", "frame "))]
    for keys in ("?", "pagedown"):
        screen = press(session, keys)
        assert all(
            squeezed(line.text) in squeezed(screen)
            for line in overlay.words(78, spaced=False)[1:]
            if not ascii
        )
        assert all(kind + name in squeezed(screen) for kind, name in names), screen
    assert ascii or squeezed(question.explanation) in squeezed(screen)
    assert max(len(wrap(78, "Not yet. " + slip.reply)) for slip in question.slips) <= 2


@each_topic
def test_every_question_fits_the_least_screen(topic):
    for number, exercise in enumerate(exercises(topic)):
        fits(topic, exercise, ascii=number % 4 == 3)


@each_topic
def test_the_view_shows_no_outcome_until_it_is_answered(topic):
    for exercise in exercises(topic)[:: len(SEEDS)]:
        session = showing(topic, exercise)
        session.size = (120, 40)
        view = press(session, "right end 3").partition("── Question")[0]
        assert session.scene == exercise.question.scene
        if exercise.question.answer_type.name != "cells":
            rows = [row for row in view.splitlines() if row.split()[:1] in (["page"], ["frame"])]
            cells = [set(row[12 : row.rindex("?")]) for row in rows]
            assert all(some <= {" ", "?"} for some in cells), view
            assert "faults" not in view and "mean" not in view.partition("\n")[2], view


def test_only_a_question_about_a_victim_asks_for_one_page():
    for topic in TOPICS:
        for exercise in exercises(topic):
            question = exercise.question
            is_victim = question.prompt.startswith("Which page is replaced")
            assert (question.instructions == "Type one page.") == is_victim


def test_answers_follow_from_the_words_alone():
    (topic,) = topics_named("missing")
    for exercise in exercises(topic):
        string, window = (part.split() for part in exercise.given.split(".")[:2])
        string, window = string[string.index("pages") + 1 :], int(window[-1])
        rate = definitions.missing_rate(string, len(string), window)
        assert exercise.question.answer == round(rate * len(string))


@pytest.mark.parametrize(("name", "form"), [("window", 0), ("sets", 1), ("missing", 0)])
def test_no_one_answer_is_a_good_guess(name, form):
    form = topics_named(name)[0].forms[form]
    answers = Counter(
        draw_exercise(form, SeededRandom(str(seed))).question.answer for seed in range(24)
    )
    assert len(answers) >= 4 and max(answers.values()) < 11


def test_belady_questions_go_both_ways():
    form = topics_named("belady")[0].forms[0]
    said = [draw_exercise(form, SeededRandom(str(seed))).question.explanation for seed in range(12)]
    assert 2 < sum("Belady" in words for words in said) < 10


def test_a_topic_that_is_got_wrong_comes_back_more_often():
    quick = topics_named("addresses,demand,thrashing,safeness")
    drill, asked = Drill(Progress(None), quick, seed=1), Counter()
    for _ in range(100):
        topic, exercise = drill.next()
        asked[topic.name] += 1
        if topic.name == "demand":
            drill.attempt.give_up()
        else:
            drill.attempt.submit(exercise.question.solution)
    assert asked["demand"] > 65 and len(asked) == 4


def test_only_an_unseeded_sitting_heeds_earlier_ones():
    quick, progress = topics_named("addresses,demand,thrashing,safeness"), Progress(None)
    for topic in quick:
        progress.practise(topic.name, topic.name != "demand")

    def asked(drill):
        return [drill.next()[0].name for _ in range(200)]

    assert asked(Drill(progress, quick, 5)) == asked(Drill(Progress(None), quick, 5))
    assert asked(Drill(progress, quick)).count("demand") > 120


def test_the_lesson_list_leads_to_practice_and_a_question_counts_once():
    session = session_on("belady")
    before = session.scene
    assert "Practice" in press(session, "L")
    assert "Practice: Missing references" in press(session, "p 'type:Missing ref' enter")
    question = session.overlays[-1].drill.exercise.question
    assert "Start here: Up to time 4" in press(session, "type:99 enter")
    screen = press(session, f"type:{question.solution} enter")
    assert "Right." in screen and "0 of 1 right first time" in screen
    press(session, "enter")
    answer = session.overlays[-1].drill.exercise.question.solution
    assert "1 of 2 right first time" in press(session, f"type:{answer} enter")
    assert "Practice: 1 of 2 right first time." in press(session, "escape")
    press(session, "escape")
    score = progress_of(session).record.score("missing")
    assert (session.scene, session.overlays, score.right, score.wrong) == (before, [], 1, 1)


@pytest.mark.parametrize(
    "keys",
    [
        "L p",
        "L p enter",
        "L enter L p enter",
        "L p enter tab type:aging enter",
        "L p type:mock enter escape",
    ],
)
def test_escape_goes_back_to_the_list_that_the_learner_came_from(keys):
    session = session_on(guest=True)
    press(session, keys)
    assert "take the lesson" in press(session, "escape")


def test_escape_goes_back_to_the_view_if_the_learner_came_from_there():
    session = session_on("belady", guest=True)
    before = session.scene
    assert "Practice: FIFO" in press(session, ": 'type:practise exam' enter enter")
    press(session, "escape")
    assert (session.scene, session.overlays) == (before, [])


def test_one_page_is_shown_without_braces_and_recorded_with_them():
    (topic,) = topics_named("wsclock")
    exercise = exercises(topic)[0]
    (page,) = exercise.question.answer
    for keys in ("? ?", "pagedown", f"type:{page} enter"):
        screen = press(showing(topic, exercise), keys)
        assert "{" not in screen and (f"> {page}" in screen or f"answer is {page}." in screen)
    assert exercise.question.mark(page).answer == f"{{{page}}}"


@each_topic
def test_a_question_shows_the_way_out_and_no_tabs_that_would_not_work(topic):
    for exercise in exercises(topic)[:: len(SEEDS)]:
        session = showing(topic, exercise)
        assert "? hint  esc stop" in press(session)
        session.size = (120, 40)
        assert "trade-off" not in press(session)


def test_an_answer_read_from_the_last_hint_is_not_counted_right():
    (topic,) = topics_named("addresses")
    exercise = exercises(topic)[0]
    screen = press(showing(topic, exercise), f"? ? type:{exercise.question.solution} enter")
    assert "0 of 1 right" in screen


def test_topics_are_listed_and_a_wrong_one_is_refused(capsys):
    assert [row["id"] for row in run_json(capsys, "practice", "--list")["topics"]] == [
        topic.name for topic in TOPICS
    ]
    status, _, err = run(capsys, "practice", "--topic", "clok")
    assert status == 2 and "did you mean clock" in err
    with pytest.raises(InputError):
        topics_named("")


@pytest.mark.parametrize("seed", [None, 0, 1, 2])
def test_practice_starts_with_the_tables_of_the_core(seed):
    drill = Drill(Progress(None), seed=seed)
    for name in ("fifo", "lru", "opt", "clock"):
        topic, exercise = drill.next()
        assert (topic.name, exercise.question.answer_type.name) == (name, "table")
        drill.attempt.submit(exercise.question.solution)
    assert drill.score == "4 of 4 right first time"


@pytest.mark.parametrize("topic", [one for one in TOPICS if one.table], ids=lambda one: one.name)
def test_a_table_and_its_replies_fit_the_least_screen(topic):
    for seed in SEEDS:
        session = showing(topic, draw_exercise(topic.table, SeededRandom(str(seed))))
        attempt = session.overlays[-1].attempt
        for column in attempt.question.solution.replace(" ", "").split(";"):
            screen = press(session, f"type:{column} enter")
            assert squeezed(attempt.feedback.text) in squeezed(screen) and "frame 3" in screen
        assert attempt.state.right_first_time


@pytest.mark.parametrize(
    ("typed", "title"), [("belady", "More frames"), ("second", "Clock"), ("EAT", "Effective")]
)
def test_a_topic_is_found_by_the_exams_word(typed, title):
    screen = press(session_on(), f"L p type:{typed}")
    assert title in screen and "Mock exam" not in screen
