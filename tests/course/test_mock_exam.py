import io

from tests.driving import press, session_on
from wstui.course.practice.exam import Exam
from wstui.course.practice.topics import TOPICS, topics_named
from wstui.course.progress import Progress
from wstui.plain.console import Console
from wstui.plain.exam import sit_exam_in_words
from wstui.ui.course.practice import practise


def typed_solution(item):
    question = item.exercise.question
    return question.answer_type.short_solution(question)


def test_a_seed_gives_one_paper_and_it_starts_with_the_core():
    papers = [Exam(Progress(None), seed=seed).items for seed in (1, 1, 2)]
    first, again, other = ([item.exercise.given for item in items] for items in papers)
    assert first == again != other
    assert [item.topic.name for item in papers[2][:4]] == ["fifo", "lru", "opt", "clock"]


def test_the_screen_gives_no_verdict_until_the_paper_is_handed_in():
    exam = Exam(Progress(None), topics_named("allocation"), 1)
    session = session_on(size=(80, 23), guest=True)
    practise(session, exam)
    assert "no hints" in press(session, "?")
    assert "is not a number" in press(session, "type:many enter")
    right = typed_solution(exam.items[0])
    screens = press(session, f"type:{right} enter type:999 enter pageup")
    assert "> 999" in screens
    screens += press(session, "escape")
    assert "not answered questions 3, 4" in screens
    assert not any(word in screens for word in ("Right", "Not yet", "hint"))
    assert exam.progress.record.score("allocation").right == 0
    report = press(session, "enter")
    assert "You have 2 of 20 marks" in report and "Revisit lesson 13" in report
    score = exam.progress.record.score("allocation")
    assert (score.right, score.wrong) == (1, 1)
    assert "You answered 999, which is wrong." in press(session, "enter enter")
    press(session, "q")
    assert session.closed


def test_every_page_fits_the_least_screen():
    for seed, topics in enumerate([None, None, TOPICS, TOPICS]):
        exam = Exam(Progress(None), topics, seed)
        session = session_on(size=(80, 23), guest=True)
        practise(session, exam)
        for item in exam.items:
            assert item.exercise.question.prompt.split()[-1] in press(session, "")
            press(session, "enter")
        assert "worked answer." in press(session, "enter")
        for item in exam.items:
            assert item.review()[-1].split()[-1] in press(session, "enter")


def test_a_paper_in_words_can_be_gone_back_to_and_get_full_marks():
    exam = Exam(Progress(None), seed=3)
    first, *others = map(typed_solution, exam.items)
    typed = ["hint", "skip", *others, "1", first, "finish", ""]
    said = io.StringIO()
    sit_exam_in_words(Console(io.StringIO("\n".join(typed) + "\n"), said), exam)
    sitting, _, report = " ".join(said.getvalue().split()).partition("Question 1, FIFO: 3 of 3")
    assert "not answered question 1." in sitting and "which is right" not in sitting
    assert f"You have {exam.most_marks} of {exam.most_marks} marks" in report
