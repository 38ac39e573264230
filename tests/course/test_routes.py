"""Routes, terms and steps of version 2, on small courses made for the purpose."""

import io
import json
from pathlib import Path

import pytest

from tests.driving import press, run, run_json, session_on
from wstui.course.lessons import catalog
from wstui.course.lessons.files import parse_lesson, read_lesson
from wstui.course.lessons.run import LessonRun
from wstui.course.lessons.terms import terms_in
from wstui.course.progress import Progress
from wstui.state.cache import ResultCache
from wstui.ui.course.contents import take
from wstui.util.errors import InputError
from wstui.util.paths import progress_path

FORMATS = Path(__file__).parents[1] / "formats"


def lesson_text(text="Hello.", terms=(), step='kind = "read"', heading=""):
    return (
        f'version = 2\ntitle = "Title"\nlearned = ["Much."]\nterms = {json.dumps(list(terms))}\n'
        f'{heading}\n[[step]]\nid = "one"\ntext = "{text}"\n{step}\n'
    )


def lesson_with(**parts):
    return parse_lesson(lesson_text(**parts).encode(), "mine.toml", "mine")


@pytest.fixture
def small_course(tmp_path, monkeypatch):
    """It takes the place of the bundled one, and lacks most of the lessons that routes name."""
    for name in ("00-start", "01-one", "02-two", "04-four", "13-exam", "14-fourteen"):
        (tmp_path / f"{name}.toml").write_text(lesson_text())
    for module in ("course.lessons.catalog", "course.lessons.files", "cli.learn"):
        monkeypatch.setattr(f"wstui.{module}.bundled_folder", lambda _: tmp_path)
    catalog.course.cache_clear()
    yield tmp_path
    catalog.course.cache_clear()


def talk(capsys, monkeypatch, lines, *words):
    monkeypatch.setattr("sys.stdin", io.StringIO("".join(f"{line}\n" for line in lines)))
    status, out, err = run(capsys, *words, "--plain")
    assert status == 0, err
    return out


def test_a_route_is_chosen_after_lesson_0_and_changed_in_the_list(small_course):
    session = session_on()
    assert "Lesson 0" in press(session, "L enter")
    assert "The exam route: 5 lessons" in press(session, "enter enter")
    assert "Lesson 1:" in press(session, "enter")
    assert "Lesson 14:" in press(session, "enter enter")
    screen = press(session, "L")
    assert "The exam route: 5 lessons, about 25 minutes, 2 done" in screen
    assert screen.index("14  Title") < screen.index("Not on this route") < screen.index(" 4  Title")
    assert "The paper route: 5 lessons" in press(session, "r down enter")
    assert Progress(progress_path()).record.route == "paper"


def test_routes_in_plain(small_course, capsys, monkeypatch):
    out = talk(capsys, monkeypatch, ["", "", "nonsense", "paper", "", ""], "learn")
    assert out.index("Lesson 0:") < out.index("The exam route has") < out.index("Lesson 2:")
    out = talk(capsys, monkeypatch, ["lessons", "route", "exam"], "learn")
    assert out.rindex("Lesson 14:") < out.rindex("not on this route") < out.rindex("Lesson 4:")
    talk(capsys, monkeypatch, [], "learn", "--route", "paper")
    assert run_json(capsys, "learn", "--list")["route"] == "paper"


def test_the_list_gives_each_lessons_routes(small_course, capsys):
    listed = run_json(capsys, "learn", "--list")
    routes = {row["number"]: row["routes"] for row in listed["lessons"]}
    assert (routes[0], routes[4], routes[13]) == (["exam", "paper"], ["paper"], ["exam"])
    on_exam = run_json(capsys, "learn", "--list", "--route", "exam")["lessons"]
    assert [row["number"] for row in on_exam] == listed["routes"]["exam"] == [0, 1, 14, 2, 13]
    assert not progress_path().exists()


def test_a_term_may_come_too_early_on_one_route_only(small_course, capsys):
    (small_course / "14-fourteen.toml").write_text(lesson_text(terms=["victim"]))
    (two := small_course / "02-two.toml").write_text(lesson_text("Two victims."))
    expected = f'{two}:8: the text uses "victim" before 14-fourteen.toml introduces it on the paper'
    for path in ((), (two,)):
        status, _, err = run(capsys, "learn", "--check", *path)
        assert status == 2 and expected in err and "exam route" not in err


def test_a_copy_of_the_course_is_checked_in_the_order_of_its_routes(small_course, capsys):
    (copy := small_course / "copy").mkdir()
    (copy / "02-two.toml").write_text(lesson_text(terms=["victim"]))
    (copy / "14-fourteen.toml").write_text(lesson_text("A victim."))
    status, _, err = run(capsys, "learn", "--check", copy)
    assert status == 2 and "on the exam route" in err and "paper route" not in err


def test_a_file_cannot_claim_other_routes_than_it_is_on(small_course, capsys):
    (small_course / "04-four.toml").write_text(lesson_text(heading='routes = ["exam"]'))
    assert "04-four.toml:5: " in run(capsys, "learn", "--check")[2]


ASKS = 'kind = "number"\nask = "How many?"\nanswer = 2\n'
VERSION_1 = (FORMATS / "lesson-1.toml").read_text()


@pytest.mark.parametrize(
    ("first", "term", "problem"),
    [
        (lesson_text(), "victim", ""),
        (lesson_text("{faults(policy=fifo)}"), "faults", ""),
        (lesson_text("A victim.", ["victim"]), "victim", ""),
        (VERSION_1, "FIFO", ""),
        (lesson_text("[[|A victim.]] Hello."), "victim", 'a.toml:8: the text uses "victim"'),
        (lesson_text(step=ASKS + 'hints = ["A victim."]'), "victim", "a.toml:12: the text"),
        (lesson_text(heading='about = "Victims."'), "victim", "a.toml:5: the text"),
        (lesson_text(), "T", 'a.toml:6: the screen shows "T" before b.toml introduces it on the'),
    ],
)
def test_terms_in_a_folder(tmp_path, capsys, first, term, problem):
    (tmp_path / "a.toml").write_text(first)
    (tmp_path / "b.toml").write_text(lesson_text(terms=[term]))
    status, _, err = run(capsys, "learn", "--check", tmp_path)
    assert status == (2 if problem else 0) and problem in err


def test_a_lesson_may_rely_on_one_of_version_1(tmp_path, capsys):
    (tmp_path / "a.toml").write_text(VERSION_1)
    (tmp_path / "b.toml").write_text(lesson_text("FIFO again."))
    (tmp_path / "c.toml").write_text(lesson_text(terms=["FIFO"]))
    assert run(capsys, "learn", "--check", tmp_path)[0] == 0


@pytest.mark.parametrize(
    ("text", "found"),
    [
        ("Page faults, and the working-set policy", ["page fault", "working set"]),
        ("T=4 under global-lru", ["T", "LRU"]),
        ("At t, a clock ticks. THE homepage", []),
        ("localities, paged", ["locality", "page"]),
    ],
)
def test_a_term_is_found_in_its_usual_forms(text, found):
    terms = ["page", "page fault", "working set", "T", "LRU", "Clock", "locality"]
    assert terms_in(text, terms) == found


GOAL = 'kind = "goal"\nask = "Go."\ngoal = ["t = 17"]\nsolution = ["end"]\n'


def test_the_footer_has_the_keys_that_a_goal_needs_and_no_others():
    take(session := session_on(), lesson_with(step=GOAL + 'keys = ["left"]'))
    footer = press(session).splitlines()[-1]
    assert "End " in footer and "← → step" in footer and "window" not in footer


@pytest.mark.parametrize("keys", ['["F"]', '["+", "space", "e", "o", "s", "home", "left"]'])
def test_a_key_that_the_footer_lacks_fails_the_check(tmp_path, capsys, keys):
    (tmp_path / "a.toml").write_text(lesson_text(step=f"{GOAL}keys = {keys}"))
    status, _, err = run(capsys, "learn", "--check", tmp_path)
    assert status == 2 and "a.toml:13: the footer does not show the key" in err


def test_enter_just_after_a_step_has_solved_itself_does_not_leave_it():
    take(session := session_on(), lesson_with(step=GOAL + "watch = true"))
    assert "enter twice for the next step" in press(session, "end")
    assert "Right." in press(session, "enter")
    assert "What you have learned" in press(session, "enter")


def test_a_lesson_opens_on_its_question_and_a_reading_step_counts_once_passed():
    session = session_on(size=(120, 40))
    lesson = read_lesson(FORMATS / "lesson-2.toml")
    take(session, lesson)
    assert "Where you meet it today" in press(session)
    screen = press(session, "enter")
    assert "Step 1 of 4 ○○○○" in screen and "Right" not in screen and "hint" not in screen
    assert "Step 2 of 4 ●○○○" in press(session, "enter")
    assert "That is one frame." in press(session, "pagedown type:4096 enter")
    assert "Right." in press(session, "type:8192 enter")


@pytest.mark.parametrize(
    ("kind", "ask", "counted"),
    [
        ("percentage", "Wie viel Prozent?", "0.30"),
        ("number", "What percentage?", "0.30"),
        ("number", "What share?", "30"),
    ],
)
def test_a_step_says_whether_a_bare_number_is_a_percentage(kind, ask, counted):
    lesson = lesson_with(step=f'kind = "{kind}"\nask = "{ask}"\nanswer = 0.75')
    question = LessonRun(lesson, Progress(None), ResultCache()).start_step().question
    assert question.mark("30").answer == counted
    assert all(question.mark(text).right for text in ("75", "75%", "0.75", "3/4"))
    assert question.hints[-1] == f"The answer is {'0.75' if counted == '30' else '75%'}."


def test_a_percentage_step_refuses_an_answer_that_is_not_a_share():
    lesson = lesson_with(step='kind = "percentage"\nask = "Well?"\nanswer = 75')
    with pytest.raises(InputError, match="75, which needs a number step"):
        LessonRun(lesson, Progress(None), ResultCache()).start_step()


def test_a_step_added_to_a_lesson_that_is_done_is_not_called_skipped():
    progress = Progress(None)
    progress.solve("mine", "one", "")
    longer = lesson_text() + '[[step]]\nid = "two"\nkind = "read"\ntext = "New."'
    lesson_run = LessonRun(parse_lesson(longer.encode(), "a", "mine"), progress, ResultCache())
    assert lesson_run.describe_unsolved() == "You skipped 1 step: 2."
    progress.finish("mine")
    assert lesson_run.describe_unsolved().endswith("it has gained 1 step: 2.")


def test_a_tall_terminal_recalls_the_earlier_steps():
    text = lesson_text("The first.", step='kind = "read"\nscene = { source = "1 2" }')
    text += '[[step]]\nid = "two"\nkind = "read"\ntext = "Next."\nscene = { source = "1 2" }'
    for size, recalls in (((80, 24), False), ((120, 50), True)):
        take(session := session_on(size=size, guest=True), parse_lesson(text.encode(), "a", "a"))
        assert ("Step 1. The first." in press(session, "enter")) == recalls


@pytest.mark.parametrize(
    ("kind", "answer", "right", "wrong"),
    [
        ("number", "0.0000025", "0.0000025", "3"),
        ("number", '"2 * 8"', "16", "8"),
        ("choice", "true", "yes", "no"),
        ("set", '"{1 9}"', "9 1", "1"),
        ("page", '"{2}"', "2", "1"),
    ],
)
def test_an_answer_may_be_a_constant(kind, answer, right, wrong):
    lesson = lesson_with(step=f'kind = "{kind}"\nask = "Well?"\nanswer = {answer}')
    attempt = LessonRun(lesson, Progress(None), ResultCache()).start_step()
    assert not attempt.submit(wrong).right
    assert attempt.submit(right).right


@pytest.mark.parametrize(
    ("old", "new", "problem"),
    [
        ('id = "count"', 'id = "look"', ":23: two steps have the id look"),
        ('id = "count"', 'id = "2"', ":23: an id is"),
        ('id = "count"\n', "", ":22: id is missing"),
        ("was = 2", "was = 1", ":41: two steps have was = 1"),
        ('["exam"]', '["short"]', ":8: a route is exam or paper"),
        ('kind = "read"', 'kind = "read"\nask = "So?"', ":20: a read step has no ask"),
        ("asked = 3", 'point = "nothing"', ":26: the Policies view has no part 'nothing'"),
        ("(frames=3) + 1", "(frames=3) + 2", ":48: the claim"),
        ("version = 2", "version = 1", ":5: question needs version = 2"),
    ],
)
def test_a_mistake_in_version_2_gives_its_line(tmp_path, capsys, old, new, problem):
    (tmp_path / "a.toml").write_text((FORMATS / "lesson-2.toml").read_text().replace(old, new))
    assert f"a.toml{problem}" in run(capsys, "learn", "--check", tmp_path)[2]


def test_progress_of_version_1_carries_over_to_a_rewritten_lesson(tmp_path):
    path = tmp_path / "progress.json"
    old = {"id": "mine", "step": 1, "solved": [0], "done": False}
    path.write_text(json.dumps({"version": 1, "lessons": [old]}))

    def resumed(name):
        lesson = parse_lesson((FORMATS / name).read_bytes(), name, "mine")
        progress = Progress(path)
        return LessonRun(lesson, progress, ResultCache())

    assert (resumed("lesson-1.toml").index, resumed("lesson-1.toml").unsolved_steps) == (1, [1])
    assert json.loads(path.read_text())["version"] == 2
    rewritten = resumed("lesson-2.toml")
    assert rewritten.at_opening and rewritten.unsolved_steps == [0, 2, 3]


def test_a_lesson_file_opens_wherever_a_trace_does(capsys, monkeypatch, tmp_path):
    monkeypatch.chdir(FORMATS)
    assert "Can more memory" in talk(capsys, monkeypatch, [], "lesson-2.toml")
    assert "A lesson." in press(session := session_on(), "o type:lesson-1.toml")
    assert "Step 1 of 2" in press(session, "enter")
    (tmp_path / "bad.toml").write_text("version = 2")
    assert "bad.toml:1: title is missing" in run(capsys, tmp_path / "bad.toml")[2]


def test_a_step_can_be_opened_by_its_id(capsys, monkeypatch):
    words = ("learn", FORMATS / "lesson-2.toml", "--step")
    assert "Step 3 of 4" in talk(capsys, monkeypatch, [], *words, "bytes")
    assert "its steps are look, count" in run(capsys, *words, "9")[2]
