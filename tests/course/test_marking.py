from contextlib import suppress
from dataclasses import replace

import pytest
from hypothesis import given
from hypothesis import strategies as st

from wstui.course.answer_types.choices import OptionList
from wstui.course.answers import read_choice
from wstui.course.asking import ask, next_reference_question
from wstui.course.attempt import QuestionAttempt
from wstui.course.question import Slip
from wstui.course.values import show
from wstui.model import definitions
from wstui.policies.registry import POLICIES
from wstui.state.cache import ResultCache
from wstui.state.codec import updated
from wstui.state.scene import Mark, Scene, Source
from wstui.util.errors import InputError

CACHE = ResultCache()


def asked(quantity, t=17, window=4, text=None, **changes):
    scene = Scene(t=t, window=window, **changes)
    return ask(quantity, replace(scene, source=Source("text", text)) if text else scene, CACHE, "")


@pytest.mark.parametrize(
    "text", ["{1,2,6}", "6 2 1", "126", "[1; 2; 6]", "W(17,4) = {6, 1, 2}", "pages 1, 2 and 06."]
)
def test_a_set_is_read_generously(text):
    marked = asked("set").mark(text)
    assert (marked.right, marked.answer) == (True, "{1 2 6}")


@pytest.mark.parametrize("text", ["40000", "40,000", "40 000", "40.000", "40'000", "40000 hits"])
def test_thousands_may_be_grouped_as_in_any_country(text):
    assert asked("40000").mark(text).right


def test_a_dot_is_a_decimal_point_where_the_answer_is_small():
    assert asked("40").mark("40.000").right


@pytest.mark.parametrize("text", ["8/17", ".47", "0,47", "47%", "47.1 %", "0.4706", "0.470", "47"])
def test_spellings_of_one_number_are_tallied_together(text):
    marked = asked("m").mark(text)
    assert (marked.right, marked.answer) == (True, "0.47")


@pytest.mark.parametrize("text", ["0.48", "0.46", "0.472", "50%", "1/2", "9/17", "0", "1", "-.47"])
def test_a_number_that_is_out_is_wrong(text):
    assert not asked("m").mark(text).right


@pytest.mark.parametrize(
    ("quantity", "text"),
    [
        ("m", "0.5"),
        ("m", "lots"),
        ("m", "1/0"),
        ("m", ""),
        ("set", "9"),
        ("set", ","),
        ("s", "3 4"),
    ],
)
def test_what_is_rough_or_unreadable_is_not_marked(quantity, text):
    with pytest.raises(InputError):
        asked(quantity).mark(text)


def test_a_count_must_be_exact_and_a_mean_is_no_whole_number():
    assert asked("size").mark("3 pages").right
    assert not asked("size").mark("3.2").right
    assert asked("s").mark("3 1/17").right
    assert not asked("s").mark("3").right


@pytest.mark.parametrize("text", ["page 12", "at time 12", "About twelve", "roughly 12", "~ 12"])
def test_a_number_may_come_with_words(text):
    assert asked("t", 12).mark(text).right


def test_a_bare_percentage_that_is_low_is_not_called_high():
    assert asked("m").mark("30").reply.endswith("write 30%.")
    assert asked("m").mark("30%").reply.startswith("Start here: Up to time 5")


def test_an_unexpected_number_leads_through_the_working():
    attempt = QuestionAttempt(asked("faults(policy=fifo, frames=3)", 6, text="1 2 1 3 4 1"))
    assert [attempt.submit(text).reply for text in ("50", "0", "60")] == [
        "Start here: After time 2, memory holds {1 2}, with 2 faults so far. Go on from there.",
        "Next: After time 4, memory holds {1 2 3}, with 3 faults so far. Go on from there.",
        "Here is how it works out. FIFO has 5 faults, first uses included.",
    ]


def test_a_set_that_keeps_a_page_is_not_told_that_it_left_one_out():
    marked = asked("set", 5, text="6 3 2 1 2 4 5 4").mark("6 3 2 1")
    assert marked.slip == "window one too long" and "keeps page 6" in marked.reply


@pytest.mark.parametrize("quantity", ["set", "contents(policy=ws)", "contents(policy=lru)"])
def test_what_a_slip_says_of_a_set_is_true_of_it(quantity):
    pages = "12134425153326214546"
    for t in range(2, len(pages) + 1):
        question = asked(quantity, t, text=" ".join(pages))
        for slip in question.slips:
            if slip.name == "current reference left out":
                assert pages[t - 1] not in slip.value
            if slip.name in ("window one too long", "nothing removed"):
                assert slip.value > question.answer
            if slip.name == "window one too short":
                assert slip.value < question.answer


def test_a_distant_slip_may_be_as_rough_as_an_estimate():
    slips = (Slip("near", 66.0, ""), Slip("far", 2.3, ""))
    question = replace(asked("s"), answer=64.9, within=5, slips=slips)
    assert [question.mark(text).slip for text in ("2", "14", "71")] == ["far", "", ""]


def test_a_solution_has_no_idle_zeros():
    question = replace(asked("m"), answer=1.2 / 50, slips=(Slip("", 0.02, ""),))
    assert question.solution == "0.024"
    assert question.mark(question.solution).right


@pytest.mark.parametrize(
    ("policy", "start"), [("opt", "OPT replaces"), ("ws", "The working set policy holds")]
)
def test_a_rule_is_a_sentence(policy, start):
    assert asked(f"contents(policy={policy})").hints[0].startswith(start)


def test_names_and_hex_pages():
    assert asked("set", 3, text="Main sort main").mark("SORT, main").answer == "{Main sort}"
    assert asked("set", 3, text="1 2 12").mark("12").answer == "{12}"


@pytest.mark.parametrize(
    ("quantity", "t", "text", "slip", "where"),
    [
        ("set", 14, "1 4 6", "current reference left out", [14]),
        ("set", 9, "2 3 4 5 6", "window one too long", [5]),
        ("set", 9, "4 5 6", "window one too short", [6]),
        ("set", 17, "1 2 4 6", "LRU's contents", [11]),
        ("set", 17, "2 6 2 1", "duplicates counted", [16]),
        ("size", 17, "4", "duplicates counted", [16]),
        ("m", 17, "2/17", "first uses not counted", [1, 2, 3, 7, 8, 9]),
        ("missing_count", 17, "10", "sliding before testing", [6, 17]),
        ("missing", 6, "yes", "sliding before testing", [2]),
        ("missing", 7, "no", "first uses not counted", [7]),
        ("s", 17, "57/17", "window one too long", []),
    ],
)
def test_a_slip_is_named_and_shown(quantity, t, text, slip, where):
    marked = asked(quantity, t).mark(text)
    assert (marked.right, marked.slip, marked.marks) == (False, slip, tuple(map(Mark, where)))


def test_cells_are_marked_by_column():
    question = asked("columns", 9, asked=2)
    assert question.mark("2 3 4 6 | 3 4 5 6").right
    assert question.mark("{3 4 6} {4 5 6}").slip == "window one too short"
    assert question.mark("2 3 4 6 | 1 3 4 5 6").marks == (Mark(9, "1"),)


def test_slips_about_policies():
    book = "7 0 1 2 0 3 0 4 2 3 0 3 2 1 2 0 1 7 0 1"
    faults = asked("faults(policy=lru, frames=3)", 20, text=book)
    assert faults.answer == 12
    assert faults.mark("9").slip == "replacements instead of faults"
    assert faults.mark("15").slip == "FIFO's count"
    assert asked("victim(policy=lru, frames=3)", 6, text=book).mark("0").slip == "FIFO's victim"
    assert (
        asked("contents(policy=fifo, frames=3)", 6, text=book).mark("0 2 3").slip.startswith("LRU")
    )


def test_any_tied_victim_of_opt_is_right():
    victim = asked("victim(policy=opt, frames=3)", 4, text="1 2 3 4 3")
    assert [victim.mark(page).right for page in "123"] == [True, True, False]
    contents = asked("contents(policy=opt, frames=3)", 4, text="1 2 3 4 3")
    assert [contents.mark(pages).right for pages in ("134", "234", "124")] == [True, True, False]


strings = st.lists(st.sampled_from("12345"), min_size=2, max_size=12)


@given(strings, st.integers(1, 6), st.data())
def test_answers_follow_the_definitions_and_no_slip_is_right(string, window, data):
    t = data.draw(st.integers(1, len(string)))
    wanted = {
        "set": definitions.working_set(string, t, window),
        "missing": show(definitions.is_missing(string, t, window)),
        "s": pytest.approx(definitions.mean_size(string, t, window)),
        "m": pytest.approx(definitions.missing_rate(string, t, window)),
    }
    for quantity, answer in wanted.items():
        question = asked(quantity, t, window, " ".join(string))
        assert question.answer == answer
        assert question.mark(question.solution).right
        for slip in question.slips:
            if isinstance(slip.value, frozenset | str):
                assert not question.mark(show(slip.value)).right


@given(strings, st.sampled_from(list(POLICIES)), st.sampled_from(["step", "policies"]), st.data())
def test_the_next_reference_can_be_asked_anywhere(string, policy, view, data):
    t = data.draw(st.integers(1, len(string) - 1))
    scene = Scene(view, Source("text", " ".join(string)), t)
    question = next_reference_question(updated(scene, {"policies": {"first": policy}}), CACHE)
    assert (question.scene.t, question.scene.asked, question.revealed.asked) == (t + 1, 1, 0)
    assert string[t] in question.answer
    assert question.mark(question.solution).right


@given(st.text("0123456789 .,/%{}|e-x=()ab²") | st.text())
def test_any_text_is_marked_or_refused(text):
    for quantity in ("set", "m", "size", "missing", "columns"):
        with suppress(InputError):
            assert asked(quantity).mark(text).answer


@pytest.mark.parametrize(
    ("prompt", "text"),
    [
        ("What is its reach, in KiB?", "4 KB"),
        ("How many bits has the offset?", "4 bits."),
        ("In which class is page 1?", "Class 4"),
        ("How many references in a million may fault?", "4 per million"),
        ("How many of the references hit?", "4 out of 12"),
        ("How many of the references hit?", "4/12"),
        ("How many pages?", "8/2"),
    ],
)
def test_a_number_may_come_with_the_questions_own_words(prompt, text):
    assert replace(asked("4"), prompt=prompt).mark(text).right


@pytest.mark.parametrize("text", ["4 million", "4 KiB"])
def test_a_word_that_changes_the_number_is_not_dropped(text):
    with pytest.raises(InputError, match="is not a number"):
        replace(asked("4"), prompt="Pages are 2 KiB. How many bytes in a million?").mark(text)


@pytest.mark.parametrize(
    ("keys", "chosen"),
    [
        ("0x93a7c", "0x93a7c"),
        ("0x9a7c", "0x9a7c"),
        ("d) Add a bad disk", "Add a bad disk"),
        ("add a bad", "Add a bad disk"),
        ("1 in 400", "1 in 400"),
        ("ab", "0x93a7c"),
        ("+c", "1 in 400"),
    ],
)
def test_an_option_may_be_typed_out(keys, chosen):
    choices = ("0x9a7c", "0x93a7c", "1 in 400", "Add a bad disk")
    options = OptionList(choices)
    for key in keys:
        commands = [each for each in options.commands() if key in each.keys]
        commands[0].run() if commands else options.type("space" if key == " " else key)
    assert read_choice(options.text, choices) == chosen
