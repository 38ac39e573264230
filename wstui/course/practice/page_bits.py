"""Practice questions on the use bit R and the dirty bit M: write-backs, NRU, aging and WSClock.

Those about one moment set up the frames as the question describes them, and ask the real policy.
"""

from collections.abc import Sequence
from typing import NamedTuple

from wstui.course.answer_types import ONE_PAGE
from wstui.course.answer_types.notations import Bits
from wstui.course.practice.exercise import Exercise, SampleString, require, spaced, word_problem
from wstui.course.practice.policies import in_frames
from wstui.course.practice.seeded_random import SeededRandom
from wstui.course.question import Slip
from wstui.policies.base import Disk, Frame
from wstui.policies.builtin.clock import WsClock
from wstui.policies.builtin.ticking import Aging, Nru, page_class
from wstui.render.table import Table
from wstui.util.text import count, join_words

_BITS = "R is a page's use bit, and M is its dirty bit."
_WHICH_PAGE = "Which page is replaced?"


class PageState(NamedTuple):
    page: int
    referenced: int = 0
    dirty: int = 0
    stamp: int = 0


def _frames(states: Sequence[PageState]) -> list[Frame]:
    frames = []
    for number, state in enumerate(states):
        frame = Frame(str(state.page), number, state.stamp, Disk())
        frame.referenced = bool(state.referenced)
        # Only the runner makes a page dirty, and here there is none.
        frame._dirty = bool(state.dirty)
        frames.append(frame)
    return frames


def _only(page: object) -> frozenset[str]:
    return frozenset({str(page)})


def write_backs_problem(sample: SampleString, setting: str) -> Exercise:
    columns = sample.columns()
    labels = sample.cache.trace(sample.scene.source).labels
    total = columns[-1].totals.write_backs
    events = [
        f"page {labels[page]} at time {column.t}"
        for column in columns
        for page in column.written_back
    ]
    ever_written: set[int] = set()
    never_cleaned = 0
    for column in columns:
        never_cleaned += len(ever_written.intersection(column.evicted))
        ever_written |= column.dirty
    require(events)
    return sample.exercise(
        f"{setting} Nothing is written back at the end.",
        str(total),
        "How many times is a page written back to the disk?",
        clues=("A write makes a page dirty. A dirty page is written back when it is replaced.",),
        working=(f"The first write-back is of {events[0]}. Go on from there.",),
        explanation=f"The write-backs are of {join_words(events)}: {total} in all.",
        slips=(
            Slip(
                "every write counted",
                sum(column.write for column in columns),
                "That is the number of writes. A page goes to the disk only when it is replaced.",
            ),
            Slip(
                "clean pages counted",
                sample.value("replacements"),
                "That is the number of replacements. A clean page needs no write-back.",
            ),
            Slip(
                "written at the end",
                total + len(columns[-1].dirty),
                "That includes the pages that are still dirty at the end.",
            ),
            Slip(
                "dirty for ever",
                never_cleaned,
                "That is as if pages stayed dirty. A page is clean when it is loaded again.",
            ),
        ),
    )


def write_backs(name: str, rng: SeededRandom) -> Exercise:
    exercise = write_backs_problem(*in_frames(name, rng, with_writes=True))
    values = [slip.value for slip in exercise.question.slips]
    require(len(set(values)) == len(values) >= 3)
    return exercise


def nru_class(rng: SeededRandom) -> Exercise:
    pages = sorted(rng.shuffled(range(1, 10))[:4])
    # With a page of class 0 there would be nothing to weigh up.
    classes = rng.shuffled([1, 2, 3, rng.between(2, 3)])
    states = [PageState(page, *divmod(each, 2)) for page, each in zip(pages, classes, strict=True)]
    frames = _frames(states)
    victim = Nru().victim(frames).page
    listed = "; ".join(f"page {s.page} has R={s.referenced} and M={s.dirty}" for s in states)
    slips = [
        Slip(
            "used page taken" if frame.dirty else "clean before unused",
            _only(frame.page),
            f"Page {frame.page} has R=1. An unused page goes first, even if it is dirty.",
        )
        for frame in frames
    ]
    return word_problem(
        f"A fault finds all four frames full, and NRU must choose. {_BITS} Just now, {listed}.",
        _WHICH_PAGE,
        _only(victim),
        "A page's class is 2 × R + M. NRU replaces a page of the lowest class.",
        f"The classes are {join_words([str(page_class(frame)) for frame in frames])}, so page "
        f"{victim} has the lowest. It is dirty, but it has not been used since the last tick.",
        slips,
        answer_type=ONE_PAGE,
    )


def nru_run(rng: SeededRandom) -> Exercise:
    """The first replacement, with one page in the lowest class, so that no rule for ties counts."""
    period = rng.between(3, 4)
    sample, _ = in_frames("nru", rng, with_writes=True, period=period)
    columns = sample.columns()
    now = next(column for column in columns if column.evicted)
    before = columns[now.t - 2]
    labels = sample.cache.trace(sample.scene.source).labels
    used = before.bits or frozenset()
    classes = {page: 2 * (page in used) + (page in before.dirty) for page in before.held}
    lowest, second, *_ = sorted(classes.values())
    require(now.t > period + 1, lowest < second, before.dirty)
    slips = [
        Slip(
            "use bit overlooked" if page in used else "dirty bit cleared",
            _only(labels[page]),
            f"Page {labels[page]} has been used since the last tick, and is in class {its_class}."
            if page in used
            else f"Page {labels[page]} is dirty, so it is in class 1. A tick does not clear M.",
        )
        for page, its_class in classes.items()
    ]
    listed = [f"page {labels[page]} is in class {classes[page]}" for page in before.held]
    return sample.at(now.t).exercise(
        f"It has {len(classes)} frames, empty at first, under NRU. Every reference sets the use "
        f"bit R, and a tick clears every R after each {period} references.",
        _only(labels[now.evicted[0]]),
        f"Which page is replaced at time {now.t}?",
        answer_type=ONE_PAGE,
        clues=("A page's class is 2 × R + M, where M is 1 if it is dirty. The lowest goes.",),
        explanation=f"Just before time {now.t}, {join_words(listed)}. The lowest class goes.",
        slips=tuple(slips),
    )


def aged(histories: Sequence[Sequence[int]], bits: int) -> list[list[int]]:
    """For each tick, every page's counter. A history is one page's R at each tick."""
    frames = _frames([PageState(page) for page in range(len(histories))])
    policy = Aging()
    vars(policy).update(capacity=len(frames), bits=bits)
    for frame in frames:
        policy.on_load(frame)
    counters = []
    for tick in zip(*histories, strict=True):
        for frame, bit in zip(frames, tick, strict=True):
            frame.referenced = bool(bit)
        policy.on_tick(frames)
        counters.append(list(policy.counters.values()))
    return counters


def _aging_table(counters: list[list[int]], pages: Sequence[int], bits: int) -> Table:
    header = ["after tick", *(f"page {page}" for page in pages)]
    rows = [
        [str(tick), *(f"{each:0{bits}b}" for each in row)] for tick, row in enumerate(counters, 1)
    ]
    return Table(header, rows)


def aging_counter_problem(history: Sequence[int], bits: int) -> Exercise:
    counters = aged([history], bits)
    values = [f"{row[0]:0{bits}b}" for row in counters]
    shifted_left = int("".join(map(str, history[-bits:])), 2)
    return word_problem(
        f"Under aging, a page has a counter of {bits} bits, which starts at 0. At "
        f"{len(history)} ticks in a row, its use bit R is {spaced(history)}, earliest first.",
        "What is its counter after the last tick, in binary?",
        counters[-1][0],
        "At each tick, shift the counter one place to the right, and put R in at the left.",
        f"Tick by tick, the counter is {join_words(values)}. The newest R is on the left.",
        [
            Slip("shifted left", shifted_left, "That has the newest R on the right, not the left."),
            Slip("uses counted", sum(history), "That counts the uses. Aging shifts R in instead."),
            Slip(
                "shifted after adding",
                counters[-1][0] >> 1,
                "That is one place too far right. Shift first, and then put R in.",
            ),
        ],
        steps=[f"After tick {tick}, the counter is {values[tick - 1]}." for tick in (2, 4)],
        answer_type=Bits(bits),
    )


def aging_counter(rng: SeededRandom) -> Exercise:
    history = [rng.between(0, 1) for _ in range(rng.between(5, 7))]
    require(2 <= sum(history) < len(history), any(history[:2]))
    return aging_counter_problem(history, 8)


def aging_victim(rng: SeededRandom) -> Exercise:
    pages = (1, 2, 3, 4)
    ticks = 5
    histories = [[rng.between(0, 1) for _ in range(ticks)] for _ in pages]
    counters = aged(histories, ticks)
    final = dict(zip(pages, counters[-1], strict=True))
    uses = dict(zip(pages, map(sum, histories), strict=True))
    victim = min(pages, key=final.__getitem__)
    fewest = min(uses.values())
    require(len(set(final.values())) == len(pages), 0 < fewest < uses[victim])
    listed = "; ".join(f"page {page} has {spaced(histories[page - 1])}" for page in pages)
    slips = [
        Slip(
            "uses counted" if uses[page] == fewest else "higher counter",
            _only(page),
            f"Page {page} has the counter {final[page]:0{ticks}b}, and another is lower. One "
            "recent use outweighs all the earlier ones.",
        )
        for page in pages
    ]
    return word_problem(
        f"Under aging, four pages have counters of {ticks} bits, which start at 0. Their use bits "
        f"at {ticks} ticks are these, earliest first: {listed}. A fault follows the last tick.",
        _WHICH_PAGE,
        _only(victim),
        "Each tick shifts a counter right and puts the use bit in at the left. The lowest goes.",
        f"Page {victim} has the lowest counter, {final[victim]:0{ticks}b}.",
        slips,
        [_aging_table(counters, pages, ticks)],
        answer_type=ONE_PAGE,
    )


def wsclock_victim(rng: SeededRandom) -> Exercise:
    """The hand finds its victim within one lap, where all the books agree."""
    window = 10 * rng.between(2, 6)
    now = 100 * rng.between(2, 9)
    states = [
        PageState(page, rng.one_in(3), rng.one_in(3), now - rng.between(5, 2 * window))
        for page in rng.shuffled(range(1, 10))[:5]
    ]
    frames = _frames(states)
    policy = WsClock()
    vars(policy).update(capacity=len(frames), window=window, t=now)
    policy.stamps = {frame.number: frame.loaded for frame in frames}
    place = policy.victim(frames).number
    victim = states[place]
    require(place >= 2, not victim.referenced, not victim.dirty, now - victim.stamp > window)
    reasons = [_why_wsclock_passes(state, now, window) for state in states[:place]]
    require(len({name for name, _ in reasons}) > 1)
    reasons += [("hand overtaken", "is never reached, as the hand stops sooner")] * (5 - place)
    listed = "; ".join(
        f"page {s.page} (R={s.referenced:d}, M={s.dirty:d}, stamp {s.stamp})" for s in states
    )
    passed = [(s.page, why) for s, (_, why) in zip(states[:place], reasons, strict=False)]
    return word_problem(
        f"WSClock has a fault at time {now}. A page counts as old if its stamp is more than "
        f"{window} before now. {_BITS} The hand meets the pages in this order: {listed}.",
        _WHICH_PAGE,
        _only(victim.page),
        "The hand takes the first page that has R=0, is old, and is clean.",
        f"The hand passes {count(place, 'page')}. Page {victim.page} has R=0, is clean, and is "
        f"old, as its age is {now} - {victim.stamp} = {now - victim.stamp}.",
        [
            Slip(name, _only(state.page), f"Page {state.page} {why}.")
            for state, (name, why) in zip(states, reasons, strict=True)
        ],
        [Table(("page", "why it stays"), [(page, f"It {why}.") for page, why in passed])],
        answer_type=ONE_PAGE,
    )


def _why_wsclock_passes(state: PageState, now: int, window: int) -> tuple[str, str]:
    """The name of the slip of taking this page, and the end of a sentence about it."""
    if state.referenced:
        return "use bit overlooked", "has R=1, so the hand clears R and stamps it afresh"
    if now - state.stamp <= window:
        return "young page taken", f"is not old, as its age is only {now - state.stamp}"
    return "dirty page taken", "is dirty, so it is written back while the hand moves on"
