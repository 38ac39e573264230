"""The exam topics' answers: against published ones, and worked afresh from the question's words."""

import re
from fractions import Fraction

import pytest

from tests.policies.literal import simulate
from wstui.course.practice import costs, layouts, page_bits
from wstui.course.practice.exercise import draw_exercise
from wstui.course.practice.seeded_random import SeededRandom
from wstui.course.practice.topics import TOPICS, WORKSHEET_TOPICS, topics_named
from wstui.util.errors import InputError

SEEDS = range(12)


@pytest.mark.parametrize(
    ("problem", "numbers", "published"),
    [
        (costs.access_time_problem, (200, 8, 1000), "8,199.8 ns"),
        (costs.access_time_problem, (200, 8, 1000), "8.2 µs"),
        (costs.fault_rate_problem, (200, 8, 220), "2.5"),
        (costs.fault_time_problem, (8, 20, 70), "16.4 ms"),
        (layouts.proportional_problem, (62, (10, 127), 0), "4"),
        (layouts.proportional_problem, (62, (10, 127), 1), "57"),
        (layouts.array_problem, (128, 128, 128, 1, False), "128"),
        (layouts.array_problem, (128, 128, 128, 1, True), "16,384"),
        (layouts.array_problem, (64, 64, 128, 3, False), "32"),
        (layouts.array_problem, (64, 64, 128, 3, True), "2,048"),
        # Tanenbaum, Modern Operating Systems, exercise 3.30: pages 0 and 3.
        (page_bits.aging_counter_problem, ((0, 1, 1, 1, 0, 1, 1, 0), 8), "01101110"),
        (page_bits.aging_counter_problem, ((1, 1, 0, 1, 0, 0, 0, 1), 8), "1000 1011"),
    ],
)
def test_published_answers_are_right(problem, numbers, published):
    assert problem(*numbers).question.mark(published).right


def test_a_unit_or_a_base_is_never_misread():
    time = costs.access_time_problem(200, 8, 1000).question
    assert not time.mark("8199.8 ms").right
    counter = page_bits.aging_counter_problem((1, 1, 0, 0, 1), 8).question
    for question, text in ((time, "8199.8 KiB"), (counter, "10011"), (counter, "10011002")):
        with pytest.raises(InputError):
            question.mark(text)


def numbers_in(text):
    words = re.findall(r"0x[0-9a-f]+|\d+(?:,\d{3})*", text)
    return [int(word.replace(",", ""), 0) for word in words]


def run_literally(text):
    words = re.search(r"uses pages ([\dw ]+)", text)[1].split()
    policy = re.search(r"FIFO|LRU|NRU|LFU|$", text)[0].lower() or "lru"
    frames = int(re.search(r"(\d) (frames|entries)", text)[1])
    period = re.search(r"each (\d) references", text)
    pages = [word.rstrip("w") for word in words]
    writes = ["w" in word for word in words]
    settings = {"period": int(period[1])} if period else {}
    return pages, simulate(policy, pages, writes, frames=frames, **settings)


def on_a_string(text):
    pages, steps = run_literally(text)
    if "written back to" in text:
        return sum(len(written) for _, _, written in steps)
    if text.endswith("in the TLB?"):
        return sum(not fault for fault, _, _ in steps)
    if "How many page faults" in text:
        return sum(fault for fault, _, _ in steps)
    t = numbers_in(text)[-1]
    held = set()
    for page, (_, evicted, _) in zip(pages[:t], steps, strict=False):
        held = (held - set(evicted)) | {page}
    return set(steps[t - 1][1]) if "is replaced at" in text else held


def worked_afresh(text):
    n = numbers_in(text)
    if "uses pages" in text:
        return on_a_string(text)
    if "One in every" in text:
        return n[0] + Fraction(n[1] * 10**6 - n[0], n[2])
    if "in a million" in text:
        return Fraction(n[2] - n[0], n[1] * 10**6 - n[0]) * 10**6
    if "searches the TLB" in text:
        return Fraction(n[2] * (n[1] + n[0]) + (100 - n[2]) * (n[1] + 2 * n[0]), 100)
    if "the reach" in text:
        return n[0] * n[1]
    if "physical address" in text:
        return n[6 + n[-1] // n[0]] * n[0] + n[-1] % n[0]
    if "the page number" in text:
        return (2 ** n[0] // (n[1] * 1024)).bit_length() - 1
    if "on average, in ms" in text:
        return Fraction(n[0] * (100 - n[2]) + n[1] * n[2], 100)
    if "in binary" in text:
        return int("".join(map(str, n[:2:-1])).ljust(n[0], "0"), 2)
    if "Under aging" in text:
        histories = re.findall(r"page (\d) has ([01 ]{9})", text)
        return {min(histories, key=lambda pair: pair[1][::-1])[0]}
    if "NRU must" in text:
        return {min(re.findall(r"page (\d) has R=(\d) and M=(\d)", text), key=lambda p: p[1:])[0]}
    if "WSClock" in text:
        clean_and_unused = re.findall(r"page (\d) \(R=0, M=0, stamp (\d+)", text)
        return {next(page for page, stamp in clean_and_unused if n[0] - int(stamp) > n[1])}
    if "An array" in text:
        return n[0] * n[1] // n[2] * (n[1] if "going column" in text else 1)
    if "in proportion" in text:
        return n[-1] * n[0] // sum(n[1:-1])
    return (n[0] - n[1]) // n[2]


@pytest.mark.parametrize("topic", TOPICS[len(WORKSHEET_TOPICS) :], ids=lambda topic: topic.name)
def test_the_answer_follows_from_the_words_alone(topic):
    for form in topic.forms:
        for seed in SEEDS:
            exercise = draw_exercise(form, SeededRandom(str(seed)))
            question = exercise.question
            expected = worked_afresh(f"{exercise.given} {question.prompt}")
            if isinstance(expected, Fraction):
                expected = pytest.approx(float(expected))
            assert question.answer == expected, exercise.given
            assert question.mark(question.solution).right
            for slip in question.slips:
                assert not question.mark(question.answer_type.format(slip.value)).right


def test_all_on_a_worksheet_is_the_released_topics():
    assert topics_named("all", WORKSHEET_TOPICS) == TOPICS[:21]
    assert topics_named("tlb,all", WORKSHEET_TOPICS)[-1].name == "tlb"
