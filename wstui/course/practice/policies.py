"""Practice questions on what a policy does to one program."""

from dataclasses import replace

from wstui.course.answer_types import ONE_PAGE, TABLE
from wstui.course.asking import TABLE_PROMPT
from wstui.course.practice.exercise import (
    Exercise,
    SampleString,
    listed,
    require,
    spaced,
    with_options,
    word_problem,
)
from wstui.course.practice.seeded_random import SeededRandom
from wstui.course.quantities.windows import FIRST_USES
from wstui.course.question import Slip
from wstui.course.values import show
from wstui.policies.builtin.adaptive import correction
from wstui.policies.builtin.adaptive import steered_window as steer
from wstui.policies.registry import POLICIES
from wstui.state.policies_scene import PoliciesScene
from wstui.state.queries.policies import whole_run
from wstui.util.text import count

# What a question must add where books differ about a policy.
_CONVENTIONS = {
    "clock": " The hand starts at frame 1. Loading a page sets its use bit and moves the hand on.",
    "lfu": " A page's count starts afresh when it is loaded. Of equal counts, the page that was "
    "loaded earliest goes.",
    "nru": " Of the pages in the lowest class, the first from the hand goes.",
    "aging": " The lowest R goes, then the lowest counter, and then the first from the hand.",
}
# The policy that each is most often mistaken for.
_RIVALS = {"fifo": "lru", "opt": "lru", "lru": "fifo", "clock": "fifo", "lfu": "lru"}
_HOW_MANY_FAULTS = "How many page faults are there, counting the first use of each page?"
_BELADYS_STRING = (1, 2, 3, 4, 1, 2, 5, 1, 2, 3, 4, 5)


def _sample_under(name: str, string: list[int], size: int, t: int = 0) -> SampleString:
    """`size` is the frames or the window, whichever the policy takes."""
    return SampleString(spaced(string), size, t, policy=PoliciesScene("steps", name, name, size))


def in_frames(
    name: str, rng: SeededRandom, t: int = 0, with_writes: bool = False, period: int | None = None
) -> tuple[SampleString, str]:
    """Twelve references under a policy with fixed frames, and the sentences that say so."""
    frames = rng.pick((3, 3, 4))
    string = rng.string(12, frames + rng.between(1, 3))
    references = [f"{page}:w" if with_writes and rng.one_in(3) else page for page in string]
    policy = PoliciesScene("steps", name, name, frames).with_values({"period": period})
    sample = SampleString(spaced(references), frames, t, policy=policy)
    setting = f"It has {frames} frames, empty at first, and the policy is {POLICIES[name].title}."
    if period:
        setting += f" A tick comes after every {period} references."
    return sample, setting + _CONVENTIONS.get(name, "")


def _rival(sample: SampleString) -> str:
    return _RIVALS[sample.scene.policies.first]


def _count_differs_from_rival(sample: SampleString) -> bool:
    return sample.differ("pages", "faults", f"faults(policy={_rival(sample)})")


def _victim_differs_from_rival(sample: SampleString) -> bool:
    """Whether the last reference replaces a page, and the rival's rule would take another."""
    *earlier, now = sample.columns()
    last_used = {step.page: step.t for step in earlier}
    loaded = {step.page: step.t for step in earlier if step.fault}
    times = {"lru": last_used, "fifo": loaded}[_rival(sample)]
    rivals_victim = min(earlier[-1].held, key=lambda page: times[page])
    return bool(now.evicted) and rivals_victim not in (*now.evicted, *now.tied)


def fault_times(sample: SampleString) -> str:
    return listed(column.t for column in sample.columns() if column.fault)


def _describe_faults(sample: SampleString) -> str:
    return f"It faults at times {fault_times(sample)}: {sample.value('faults')} in all."


def table(name: str, rng: SeededRandom, with_writes: bool = False) -> Exercise:
    has_ticks = "period" in POLICIES[name].takes
    period = rng.between(3, 4) if has_ticks else None
    sample, setting = in_frames(name, rng, with_writes=with_writes, period=period)
    require(sample.differ("pages", "faults", f"faults(policy={_RIVALS.get(name, 'lru')})"))
    return sample.exercise(setting, TABLE.quantity, TABLE_PROMPT, answer_type=TABLE)


def faults(name: str, rng: SeededRandom) -> Exercise:
    sample, setting = in_frames(name, rng)
    require(_count_differs_from_rival(sample))
    return sample.exercise(
        setting, "faults", _HOW_MANY_FAULTS, explanation=_describe_faults(sample)
    )


def lfu_faults(rng: SeededRandom) -> Exercise:
    """The slips are what other books' conventions give."""
    sample, setting = in_frames("lfu", rng)
    require(_count_differs_from_rival(sample))

    def faults_with(**values: str | bool) -> int:
        scene = replace(sample.scene, policies=sample.scene.policies.with_values(values))
        return whole_run(scene, sample.cache, "lfu").faults

    slips = (
        Slip("counts kept", faults_with(keep_counts=True), "That is if counts are never reset."),
        Slip("ties by last use", faults_with(ties="lru"), "That is if a tie goes by last use."),
    )
    why = _describe_faults(sample)
    return sample.exercise(setting, "faults", _HOW_MANY_FAULTS, explanation=why, slips=slips)


def replacements(name: str, rng: SeededRandom) -> Exercise:
    sample, setting = in_frames(name, rng)
    require(_count_differs_from_rival(sample))
    frames = sample.value("frames")
    replaced = sample.value("replacements")
    why = (
        f"{_describe_faults(sample)} The first {frames} find empty frames, which leaves {replaced}."
    )
    prompt = "How many times is a page replaced?"
    return sample.exercise(setting, "replacements", prompt, explanation=why)


def victim(name: str, rng: SeededRandom) -> Exercise:
    sample, setting = in_frames(name, rng, rng.between(6, 9))
    require(_victim_differs_from_rival(sample))
    prompt = f"Which page is replaced at time {sample.scene.t}?"
    return sample.exercise(setting, "victim", prompt, answer_type=ONE_PAGE)


def contents(name: str, rng: SeededRandom) -> Exercise:
    sample, setting = in_frames(name, rng, rng.between(8, 12))
    require(_victim_differs_from_rival(sample))
    return sample.exercise(setting, "contents", _ask_what_is_held(sample))


def _ask_what_is_held(sample: SampleString) -> str:
    return f"Which pages are held just after the reference at time {sample.scene.t}?"


def one_more_frame(anomalous: int, rng: SeededRandom) -> Exercise:
    """Belady's string with a few changes, so that it may or may not show his anomaly."""
    names = rng.shuffled(range(1, 7))
    string = list(_BELADYS_STRING)
    for _ in range(rng.between(1, 2)):
        string[rng.between(3, 11)] = rng.between(1, 6)
    string += [rng.between(1, 6) for _ in range(rng.between(0, 3))]
    sample = _sample_under("fifo", [names[page - 1] for page in string], 4)
    fewer = sample.value("faults(frames=3)")
    more = sample.value("faults")
    require(more > fewer if anomalous else more < fewer)
    conclusion = "That is more than with 3 frames: Belady's anomaly."
    if not anomalous:
        conclusion = "Here, more frames give fewer faults."
    return sample.exercise(
        f"Under FIFO, with 3 frames that are empty at first, it has {fewer} faults.",
        "faults",
        "How many faults does it have with 4 frames?",
        explanation=f"{_describe_faults(sample)} {conclusion}",
        slips=(Slip("frames ignored", fewer, "That is the count for 3 frames. Try it with 4."),),
    )


def impossible_result(rng: SeededRandom) -> Exercise:
    """A report in which a stack algorithm, LRU or OPT, faults more with one more frame."""
    frames = rng.between(3, 9)
    stack = rng.pick(("LRU", "OPT"))
    other = "OPT" if stack == "LRU" else "LRU"
    least = rng.between(15, 60)
    counts = {"OPT": least, "LRU": least + rng.between(5, 9)}
    counts |= {name: least + rng.between(6, 12) for name in ("FIFO", "Clock")}
    changes = {stack: 1, other: -rng.between(0, 2), "FIFO": rng.between(1, 2)}
    changes["Clock"] = rng.between(-2, 1)
    results = [f"{name} {n} and {n + changes[name]}" for name, n in counts.items()]
    anomaly = "{} really can fault more with more frames. That is Belady's anomaly."
    exercise = word_problem(
        f"A student counts the faults on one string, with {frames} frames and then with "
        f"{frames + 1}, and reports: {'; '.join(rng.shuffled(results))}.",
        "For which policy is the report certainly wrong?",
        stack,
        "Two of these policies can never have more faults when they are given more frames.",
        f"In {frames + 1} frames {stack} holds all that it would in {frames}, so it cannot fault "
        "more. FIFO and Clock can: that is Belady's anomaly.",
        [
            Slip("anomaly denied", "FIFO", anomaly.format("FIFO")),
            Slip("anomaly denied", "Clock", anomaly.format("Clock")),
            Slip("", other, f"{other} cannot fault more with more frames, and here it does not."),
        ],
    )
    return with_options(exercise, sorted)


def _with_bits(rng: SeededRandom) -> tuple[SampleString, str]:
    window = rng.between(3, 4)
    t = rng.between(7, 11)
    require(t % window)
    sample = SampleString(spaced(rng.string(12, 6)), window, t, policy=PoliciesScene("use bits"))
    return sample, (
        f"After every {window} references, the system reads the use bits and clears them. It "
        "holds the pages whose bits were set at the last reading, and any used since then."
    )


def held_by_bits(rng: SeededRandom) -> Exercise:
    sample, setting = _with_bits(rng)
    require(sample.differ("contents", "set", "bits", "reading"))
    reading, bits, exact = map(sample.value, ("reading", "bits", "set"))
    return sample.exercise(
        setting,
        "contents",
        _ask_what_is_held(sample),
        explanation=f"The last reading found {show(reading)}, and the bits now show {show(bits)}. "
        f"The true working set is only {show(exact)}.",
        slips=(
            Slip("exact window", exact, "That is the exact working set. The bits hold more."),
            Slip("reading left out", bits, "Those are the bits now set. Add the last reading."),
            Slip("bits left out", reading, "That is the last reading. Add the pages used since."),
        ),
    )


def bits_set(rng: SeededRandom) -> Exercise:
    sample, setting = _with_bits(rng)
    require(sample.differ("contents", "set", "bits"), len(sample.value("bits")) > 1)
    t = sample.scene.t
    window = sample.scene.window
    return sample.exercise(
        setting,
        "bits",
        f"Which pages have their use bits set just after time {t}?",
        explanation=f"The bits were last cleared after time {t - t % window}, and the references "
        f"since have set {show(sample.value('bits'))}.",
        slips=(
            Slip(
                "exact window",
                sample.value("set"),
                "That is the working set. Some of its bits were cleared.",
            ),
            Slip(
                "no reset",
                sample.value("contents"),
                "Those are the pages held. A reading clears the bits.",
            ),
        ),
    )


def _vmin(rng: SeededRandom, t: int = 0) -> tuple[SampleString, str]:
    window = rng.between(3, 4)
    return _sample_under("vmin", rng.string(12, 5), window, t), (
        f"The policy is VMIN. After a page is used, VMIN keeps it only if it will be used again "
        f"within the next {window} references."
    )


def _exactly_is_kept(sample: SampleString) -> str:
    return f"That drops a page that is used again exactly {sample.scene.window} references later."


def vmin_contents(rng: SeededRandom) -> Exercise:
    sample, setting = _vmin(rng, rng.between(5, 9))
    require(sample.differ("contents", "set", "contents(T=T-1)"), sample.value("held > 1"))
    kept = sample.value("contents - reference")
    return sample.exercise(
        setting,
        "contents",
        _ask_what_is_held(sample),
        explanation=f"It holds the page in use and {show(kept)}, needed again soon enough. The "
        f"working set, which looks back, holds {show(sample.value('set'))}.",
        slips=(
            Slip(
                "looking back",
                sample.value("set"),
                "That is the working set. VMIN looks ahead, not back.",
            ),
            Slip("gap too short", sample.value("contents(T=T-1)"), _exactly_is_kept(sample)),
        ),
    )


def vmin_mean(rng: SeededRandom) -> Exercise:
    sample, setting = _vmin(rng)
    require(sample.differ("mean_held", "mean_held(T=T-1)"))
    sizes = [len(column.held) for column in sample.columns()]
    return sample.exercise(
        setting,
        "mean_held",
        "How many pages does it hold, on average, over the 12 references?",
        clues=("Count the pages that are held at each time, and take the mean of the 12 counts.",),
        working=tuple(
            f"Up to time {t}, the numbers of pages held are {spaced(sizes[:t])}." for t in (4, 8)
        ),
        explanation=f"The counts are {spaced(sizes)}, and {sum(sizes)}/12 = "
        f"{sum(sizes) / 12:.2f}. The working set has the same faults, and averages "
        f"{sample.value('s'):.2f}.",
        slips=(
            Slip("looking back", sample.value("s"), "That is the working set's mean size."),
            Slip("gap too short", sample.value("mean_held(T=T-1)"), _exactly_is_kept(sample)),
            Slip("not divided", sum(sizes), "That is the total. Divide it by 12."),
        ),
    )


def pff(quantity: str, rng: SeededRandom) -> Exercise:
    window = rng.between(2, 3)
    t = 12 if quantity == "faults" else rng.between(8, 12)
    sample = _sample_under("pff", rng.string(12, rng.between(4, 6)), window, t)
    require(sample.value("faults > pages" if quantity == "faults" else "victim"))
    require(sample.differ(quantity, f"{quantity}(policy=ws)"))
    setting = (
        f"The policy is page fault frequency, and a fault brings its page in. If the previous "
        f"fault was more than {window} references ago, every page that was last used before that "
        "fault also leaves."
    )
    early = sample.value(f"{quantity}(T=T-1)")
    slips = (Slip("at least for more than", early, f"That drops pages after exactly {window}."),)
    if quantity == "contents":
        return sample.exercise(setting, quantity, _ask_what_is_held(sample), slips=slips)
    why = _describe_faults(sample)
    return sample.exercise(setting, quantity, _HOW_MANY_FAULTS, slips=slips, explanation=why)


def steered_window(rng: SeededRandom) -> Exercise:
    start = 100 * rng.between(1, 9)
    m2 = rng.between(1, 3)
    m1 = m2 + rng.between(2, 4)
    window = start
    backwards = start
    entered = []
    steps = []
    directions = []
    for _ in range(3):
        entered.append(rng.between(0, window * (m1 + 3) // 100))
        rate = entered[-1] / window
        require(min(abs(100 * rate - edge) for edge in (m1, m2)) > 0.2)
        direction = correction(rate, m1 / 100, m2 / 100)
        directions.append(direction)
        steps.append(
            f"{entered[-1]}/{window} is {rate:.1%}, so the window is {steer(window, direction)}"
        )
        window = steer(window, direction)
        backwards = steer(backwards, -direction)
    require(len(set(directions)) > 1, sum(directions))
    return word_problem(
        f"A controller starts with a window of {start}, and measures the missing rate over one "
        f"window's worth of references at a time. If the rate is above {m1}% or below {m2}%, it "
        "changes the window so as to bring the rate back. The change is a tenth of the window, "
        f"rounded down. In three such intervals, {listed(entered)} references "
        "are missing.",
        "How long is the window after the third interval?",
        window,
        "Divide each count by the window then in force. A high rate needs a longer window.",
        "; ".join(steps) + ".",
        [Slip("steered backwards", backwards, "A high rate calls for a longer window.")],
        steps=[f"In interval {number}, {step}." for number, step in enumerate(steps[:2], 1)],
    )


def steered_frames(rng: SeededRandom) -> Exercise:
    policy = PoliciesScene("steps", "adaptive-lru", "adaptive-lru", m1=0.5, m2=0.2)
    sample = SampleString(spaced(rng.string(12, rng.between(3, 4))), 3, policy=policy)
    frames = [column.allowance for column in sample.columns()[::3]]
    require(frames[-1] != 4, sample.differ("faults", "faults(policy=lru, frames=1)"))
    total = sample.value("faults")
    pages = sample.value("pages")
    return sample.exercise(
        "The policy is LRU, with 1 empty frame at first. After every 3 references, it gains a "
        "frame if 2 or more of them faulted, and loses one if none did.",
        "faults",
        _HOW_MANY_FAULTS,
        clues=(
            "Work three references at a time. Then decide how many frames the next three have.",
        ),
        working=tuple(
            f"After time {t}, the count of faults is {sample.value(f'faults(t={t})')}, and the "
            f"count of frames for the next three references is {frames[t // 3]}."
            for t in (3, 6)
        ),
        explanation=f"The intervals have {listed(frames)} frames. " + _describe_faults(sample),
        slips=(Slip(FIRST_USES, total - pages, f"Count the {count(pages, 'first use')} too."),),
    )
