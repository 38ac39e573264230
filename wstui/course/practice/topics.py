"""Every topic of practice, in the order of the course. To add one, write its forms and a row."""

from dataclasses import dataclass
from functools import partial

from wstui.course.practice import memory, policies, windows
from wstui.course.practice.exercise import Form, with_even_spread
from wstui.util.errors import InputError
from wstui.util.text import suggestion


@dataclass(frozen=True)
class Topic:
    name: str
    title: str
    # The ways in which it can be asked.
    forms: tuple[Form, ...]
    # What one of its questions is worth, on a worksheet or a mock paper.
    marks: int = 2


def _fixed_space_forms(policy: str) -> tuple[Form, ...]:
    forms = (policies.faults, policies.replacements, policies.victim, policies.contents)
    return tuple(partial(form, policy) for form in forms)


_PFF_FORMS = (partial(policies.pff, "faults"), partial(policies.pff, "contents"))
TOPICS = (
    Topic("addresses", "Addresses and pages", (windows.address_part, windows.pages_touched)),
    Topic("locality", "Locality and correctness", (windows.correct_count, windows.catching_up)),
    Topic(
        "sets",
        "The working set",
        (windows.working_set, with_even_spread(windows.size, 2, 5), windows.columns),
    ),
    Topic("missing", "Missing references", (with_even_spread(windows.missing_count, 6, 9),)),
    Topic("history", "Histories", (windows.missing_after_history, windows.set_after_history)),
    Topic("window", "Choosing the window", (with_even_spread(windows.window_for_a_target, 3, 7),)),
    Topic("use-bits", "Use bits", (policies.held_by_bits, policies.bits_set)),
    Topic(
        "curves",
        "Mean size and missing rate",
        (windows.mean_size, with_even_spread(windows.missing_rate, 6, 9)),
    ),
    Topic("equation-6", "Equation 6", (windows.next_mean_size, windows.rate_from_slope)),
    Topic("fifo", "FIFO", _fixed_space_forms("fifo"), marks=3),
    Topic("lru", "LRU", _fixed_space_forms("lru"), marks=3),
    Topic("clock", "Clock", _fixed_space_forms("clock"), marks=3),
    Topic("opt", "OPT", _fixed_space_forms("opt"), marks=3),
    Topic(
        "belady",
        "More frames",
        (with_even_spread(policies.one_more_frame, 0, 1), policies.impossible_result),
    ),
    Topic("estimate", "Estimating LRU's fault rate", (windows.estimate_of_lru,)),
    Topic("vmin", "VMIN", (policies.vmin_contents, policies.vmin_mean)),
    Topic("pff", "Page fault frequency", _PFF_FORMS),
    Topic(
        "demand", "Demand against memory", (memory.frames_needed, memory.admitted, memory.suspended)
    ),
    Topic("thrashing", "An idle processor", (memory.utilization, memory.remedy)),
    Topic("controllers", "The controllers", (policies.steered_window, policies.steered_frames)),
    Topic("safeness", "Safe partitions", (memory.safe_fixed, memory.safe_variable)),
)


def topics_named(text: str) -> tuple[Topic, ...]:
    """`lru,fifo`, or `all`. They come in the order of the course, however they were given."""
    names = text.lower().replace(",", " ").split()
    known = [topic.name for topic in TOPICS]
    for name in names or [text]:
        if name not in (*known, "all"):
            near = suggestion(name, known) or "; wstui practice --list names them"
            raise InputError(f"there is no topic {name!r:.40}{near}")
    if "all" in names:
        return TOPICS
    return tuple(topic for topic in TOPICS if topic.name in names)
