"""The rules of an attempt and of a run through a lesson, with no screen and no console."""

import pytest

from tests.learning import WINDOW
from wstui.course.asking import ask
from wstui.course.attempt import QuestionAttempt
from wstui.course.lessons.run import LessonRun
from wstui.course.progress import Progress
from wstui.state.cache import ResultCache
from wstui.state.scene import Scene
from wstui.util.errors import InputError


@pytest.fixture
def attempt():
    return QuestionAttempt(ask("set", Scene(t=17, window=4, asked=1), ResultCache(), ""))


def test_unreadable_text_counts_for_nothing(attempt):
    with pytest.raises(InputError):
        attempt.submit("99")
    assert attempt.submit("1 2 6").right
    assert attempt.right_first_time
    assert attempt.scene.asked == 0


def test_a_wrong_answer_leaves_it_open(attempt):
    assert not attempt.submit("1 2").right
    assert (attempt.finished, attempt.scene.asked) == (False, 1)
    attempt.submit("1 2 6")
    assert attempt.solved and not attempt.right_first_time


@pytest.mark.parametrize(("hints", "first_time"), [([0, 1], True), ([0, 1, 2, 0], False)])
def test_only_the_last_hint_costs_the_mark(attempt, hints, first_time):
    assert [attempt.next_hint() for _ in hints] == hints
    attempt.submit("1 2 6")
    assert attempt.right_first_time == first_time


def test_giving_up_ends_it_unsolved(attempt):
    attempt.give_up()
    assert (attempt.finished, attempt.solved, attempt.result.answer) == (True, False, "{1 2 6}")


def test_a_run_saves_only_what_is_solved_and_resumes_there():
    lesson = WINDOW
    progress = Progress(None)
    run = LessonRun(lesson, progress, ResultCache())
    attempt = run.start_step()
    attempt.submit("1")
    assert progress.record.lesson(lesson.id).solved == ()
    attempt.submit(attempt.question.solution)
    assert progress.record.lesson(lesson.id).solved == ("1",)
    run.go_to(4)
    assert LessonRun(lesson, progress, ResultCache()).index == 4
    run.go_to(99)
    assert run.at_end
    assert LessonRun(lesson, progress, ResultCache()).index == 1
