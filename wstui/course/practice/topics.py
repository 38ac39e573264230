"""Every topic of practice. To add one, write its forms and a row at the end of `TOPICS`."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass
from functools import partial

from wstui.course.practice import costs, layouts, memory, page_bits, policies, windows
from wstui.course.practice.exercise import Exercise, Form, with_even_spread
from wstui.course.practice.seeded_random import SeededRandom
from wstui.util.errors import InputError
from wstui.util.text import suggestion


@dataclass(frozen=True)
class Topic:
    name: str
    title: str
    # The number of the lesson that teaches it.
    lesson: int
    # The ways in which it can be asked, on screen or on paper.
    forms: tuple[Form, ...]
    # What one of its questions is worth, on a worksheet or a mock paper.
    marks: int = 2
    # A table to fill in. It is marked column by column, which only practice can do.
    table: Form | None = None


def _policy_topic(name: str, title: str) -> Topic:
    forms = (policies.faults, policies.replacements, policies.victim, policies.contents)
    return Topic(name, title, 14, _each(forms, name), marks=3, table=partial(policies.table, name))


def _each(forms: Iterable[Callable[[str, SeededRandom], Exercise]], name: str) -> tuple[Form, ...]:
    return tuple(partial(form, name) for form in forms)


# What a worksheet draws on unless it is told otherwise. A seed must keep its questions, so no topic
# or form may be added here, or moved.
WORKSHEET_TOPICS = (
    Topic("addresses", "Addresses and pages", 1, (windows.address_part, windows.pages_touched)),
    Topic("locality", "Locality and correctness", 4, (windows.correct_count, windows.catching_up)),
    Topic(
        "sets",
        "The working set",
        3,
        (windows.working_set, with_even_spread(windows.size, 2, 5), windows.columns),
    ),
    Topic("missing", "Missing references", 3, (with_even_spread(windows.missing_count, 6, 9),)),
    Topic("history", "Histories", 13, (windows.missing_after_history, windows.set_after_history)),
    Topic(
        "window", "Choosing the window", 4, (with_even_spread(windows.window_for_a_target, 3, 7),)
    ),
    Topic("use-bits", "Use bits", 5, (policies.held_by_bits, policies.bits_set)),
    Topic(
        "curves",
        "Mean size and missing rate",
        6,
        (windows.mean_size, with_even_spread(windows.missing_rate, 6, 9)),
    ),
    Topic(
        "equation-6",
        "How the mean size grows",
        6,
        (windows.next_mean_size, windows.rate_from_slope),
    ),
    _policy_topic("fifo", "FIFO"),
    _policy_topic("lru", "LRU"),
    _policy_topic("clock", "Clock"),
    _policy_topic("opt", "OPT"),
    Topic(
        "belady",
        "More frames",
        14,
        (with_even_spread(policies.one_more_frame, 0, 1), policies.impossible_result),
    ),
    Topic("estimate", "Estimating LRU's fault rate", 7, (windows.estimate_of_lru,)),
    Topic("vmin", "VMIN", 7, (policies.vmin_contents, policies.vmin_mean)),
    Topic(
        "pff",
        "Page fault frequency",
        10,
        (partial(policies.pff, "faults"), partial(policies.pff, "contents")),
    ),
    Topic(
        "demand",
        "Demand against memory",
        9,
        (memory.frames_needed, memory.admitted, memory.suspended),
    ),
    Topic("thrashing", "An idle processor", 8, (memory.utilization, memory.remedy)),
    Topic("controllers", "The controllers", 10, (policies.steered_window, policies.steered_frames)),
    Topic("safeness", "Safe partitions", 11, (memory.safe_fixed, memory.safe_variable)),
)
TOPICS = (
    *WORKSHEET_TOPICS,
    Topic(
        "access-time", "Effective access time", 15, (costs.access_time, costs.largest_fault_rate)
    ),
    Topic("tlb", "The TLB", 15, (costs.tlb_time, costs.tlb_hits, costs.tlb_reach)),
    Topic(
        "translation",
        "Translating addresses",
        15,
        (partial(costs.translated, False), partial(costs.translated, True), costs.page_number_bits),
    ),
    Topic(
        "write-backs",
        "Dirty pages and write-backs",
        16,
        (
            partial(page_bits.write_backs, "fifo"),
            partial(page_bits.write_backs, "lru"),
            costs.mean_fault_time,
        ),
        marks=3,
    ),
    Topic(
        "aging",
        "Aging",
        16,
        (page_bits.aging_counter, page_bits.aging_victim),
        table=partial(policies.table, "aging"),
    ),
    Topic(
        "nru",
        "NRU",
        16,
        (page_bits.nru_class, page_bits.nru_run),
        table=partial(policies.table, "nru", with_writes=True),
    ),
    Topic("wsclock", "WSClock", 16, (page_bits.wsclock_victim,)),
    Topic(
        "lfu",
        "LFU",
        13,
        (policies.lfu_faults, *_each((policies.victim, policies.contents), "lfu")),
        marks=3,
        table=partial(policies.table, "lfu"),
    ),
    Topic(
        "arrays",
        "Arrays and loop order",
        13,
        (partial(layouts.array_faults, True), partial(layouts.array_faults, False)),
    ),
    Topic(
        "allocation", "Sharing out frames", 13, (layouts.proportional_share, layouts.equal_share)
    ),
)
# What nearly every exam asks, in the order in which practice starts with it.
CORE = ("fifo", "lru", "opt", "clock")
# What books and exams call some of the topics.
_OTHER_NAMES = {
    "clock": "second chance",
    "opt": "optimal min",
    "belady": "belady's anomaly",
    "access-time": "eat demand paging",
    "translation": "page table paging",
    "sets": "wss",
}


def keywords(topic: Topic) -> str:
    """The words that a student may search for, besides those of its title."""
    family = "page replacement" if topic.table or topic.name == "wsclock" else ""
    return f"{topic.name} {_OTHER_NAMES.get(topic.name, '')} {family}"


def core_first(topics: Iterable[Topic]) -> list[Topic]:
    """The order in which to list topics: the core, and then the others by their lessons."""
    places = {name: place for place, name in enumerate(CORE)}
    return sorted(topics, key=lambda topic: (places.get(topic.name, len(CORE)), topic.lesson))


def topics_named(text: str, usual: tuple[Topic, ...] = TOPICS) -> tuple[Topic, ...]:
    """`lru,fifo`, or `all` for the usual ones. They come in one order, however they were given."""
    names = text.lower().replace(",", " ").split()
    known = [topic.name for topic in TOPICS]
    for name in names or [text]:
        if name not in (*known, "all"):
            near = suggestion(name, known) or "; wstui practice --list names them"
            raise InputError(f"there is no topic {name!r:.40}{near}")
    if "all" in names:
        names += [topic.name for topic in usual]
    return tuple(topic for topic in TOPICS if topic.name in names)
