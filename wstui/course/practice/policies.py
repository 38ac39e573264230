"""Questions on what a policy does to one program."""

from wstui.course.practice.dice import SeededRandom
from wstui.course.practice.exercise import Exercise, Program, choice, in_words, require, spaced
from wstui.course.quantities.windows import FIRST_USES
from wstui.course.question import Slip
from wstui.course.values import show
from wstui.policies.adaptive import correction
from wstui.policies.adaptive import steered_window as steer
from wstui.policies.registry import POLICIES
from wstui.state.policies_scene import PoliciesScene
from wstui.util.text import count, join_words

_CLOCK = " Loading a page sets its bit and moves the hand on."
_BELADY = (1, 2, 3, 4, 1, 2, 5, 1, 2, 3, 4, 5)


def _under(name: str, string: list[int], size: int, t: int = 0) -> Program:
    """`size` is the frames or the window, whichever the policy takes."""
    return Program(spaced(string), size, t, policy=PoliciesScene("steps", name, name, size))


def _in_frames(name: str, dice: SeededRandom, t: int = 0) -> tuple[Program, str]:
    frames = dice.pick((3, 3, 4))
    program = _under(name, dice.string(12, frames + dice.between(1, 3)), frames, t)
    setting = f"It has {frames} frames, empty at first, under {POLICIES[name].title}."
    return program, setting + _CLOCK * (name == "clock")


def _rival(program: Program) -> str:
    """The policy that this one is most often taken for."""
    return "lru" if program.scene.policies.first in ("fifo", "opt") else "fifo"


def _telling_count(program: Program) -> bool:
    return program.differ("pages", "faults", f"faults(policy={_rival(program)})")


def _telling_victim(program: Program) -> bool:
    """Whether the last reference replaces a page, and the rival's rule would take another."""
    *earlier, now = program.columns()
    times = {one.page: one.t for one in earlier if one.fault or _rival(program) == "lru"}
    theirs = min(earlier[-1].held, key=times.__getitem__)
    return bool(now.evicted) and theirs not in (*now.evicted, *now.tied)


def _fault_times(program: Program) -> str:
    times = [str(column.t) for column in program.columns() if column.fault]
    return f"It faults at times {join_words(times)}: {len(times)} in all."


def faults(name: str, dice: SeededRandom) -> Exercise:
    program, setting = _in_frames(name, dice)
    require(_telling_count(program))
    prompt = "How many faults are there, first uses included?"
    return program.exercise(setting, "faults", prompt, explanation=_fault_times(program))


def replacements(name: str, dice: SeededRandom) -> Exercise:
    program, setting = _in_frames(name, dice)
    require(_telling_count(program))
    frames, replaced = program.value("frames"), program.value("replacements")
    why = f"{_fault_times(program)} The first {frames} find empty frames, which leaves {replaced}."
    prompt = "How many times is a page replaced?"
    return program.exercise(setting, "replacements", prompt, explanation=why)


def victim(name: str, dice: SeededRandom) -> Exercise:
    program, setting = _in_frames(name, dice, dice.between(6, 9))
    require(_telling_victim(program))
    prompt = f"Which page is replaced at time {program.scene.t}?"
    return program.exercise(setting, "victim", prompt)


def contents(name: str, dice: SeededRandom) -> Exercise:
    program, setting = _in_frames(name, dice, dice.between(8, 12))
    require(_telling_victim(program))
    return program.exercise(setting, "contents", _held(program))


def _held(program: Program) -> str:
    return f"Which pages are held just after the reference at time {program.scene.t}?"


def one_more_frame(anomalous: int, dice: SeededRandom) -> Exercise:
    names, string = dice.shuffled(range(1, 7)), list(_BELADY)
    for _ in range(dice.between(1, 2)):
        string[dice.between(3, 11)] = dice.between(1, 6)
    string += [dice.between(1, 6) for _ in range(dice.between(0, 3))]
    program = _under("fifo", [names[page - 1] for page in string], 4)
    fewer, more = program.value("faults(frames=3)"), program.value("faults")
    require(more > fewer if anomalous else more < fewer)
    moral = "More frames, more faults: Belady's anomaly." if anomalous else "No anomaly here."
    return program.exercise(
        f"Under FIFO, with 3 frames that are empty at first, it has {fewer} faults.",
        "faults",
        "How many faults does it have with 4 frames?",
        explanation=f"{_fault_times(program)} {moral}",
        slips=(Slip("frames ignored", fewer, "That is the count for 3 frames. Work it afresh."),),
    )


def impossible_result(dice: SeededRandom) -> Exercise:
    frames, stack = dice.between(3, 9), dice.pick(("LRU", "OPT"))
    other = "OPT" if stack == "LRU" else "LRU"
    least = dice.between(15, 60)
    counts = {"OPT": least, "LRU": least + dice.between(5, 9)}
    counts |= {name: least + dice.between(6, 12) for name in ("FIFO", "Clock")}
    changes = {stack: 1, other: -dice.between(0, 2), "FIFO": dice.between(1, 2)}
    changes["Clock"] = dice.between(-2, 1)
    results = [f"{name} {n} and {n + changes[name]}" for name, n in counts.items()]
    anomaly = "{} can fault more with more frames, as the pages that it holds need not nest."
    question = in_words(
        f"A student counts the faults on one string, with {frames} frames and then with "
        f"{frames + 1}, and reports: {'; '.join(dice.shuffled(results))}.",
        "For which policy is the report certainly wrong?",
        stack,
        "Which policies always hold, in more frames, all that they would hold in fewer?",
        f"In {frames + 1} frames {stack} holds all that it would in {frames}, so it cannot fault "
        "more. FIFO and Clock can: that is Belady's anomaly.",
        [
            Slip("anomaly denied", "FIFO", anomaly.format("FIFO")),
            Slip("anomaly denied", "Clock", anomaly.format("Clock")),
            Slip("", other, f"{other} cannot fault more with more frames, and here it does not."),
        ],
    )
    return choice(question, sorted)


def _with_bits(dice: SeededRandom) -> tuple[Program, str]:
    window, t = dice.between(3, 4), dice.between(7, 11)
    require(t % window)
    program = Program(spaced(dice.string(12, 6)), window, t, policy=PoliciesScene("use bits"))
    return program, (
        f"Use bits are read and reset after every {window} references. The system holds the "
        "pages of the last reading, and those used since."
    )


def held_by_bits(dice: SeededRandom) -> Exercise:
    program, setting = _with_bits(dice)
    require(program.differ("contents", "set", "bits", "reading"))
    reading, bits, exact = map(program.value, ("reading", "bits", "set"))
    return program.exercise(
        setting,
        "contents",
        _held(program),
        explanation=f"The last reading found {show(reading)}, and the bits now show {show(bits)}. "
        f"The true working set is only {show(exact)}.",
        slips=(
            Slip("exact window", exact, "That is the true working set. Bits are coarser."),
            Slip("reading left out", bits, "Those are the bits now set. Add the last reading."),
            Slip("bits left out", reading, "That is the last reading. Add the pages used since."),
        ),
    )


def bits_set(dice: SeededRandom) -> Exercise:
    program, setting = _with_bits(dice)
    require(program.differ("contents", "set", "bits"), len(program.value("bits")) > 1)
    t, window = program.scene.t, program.scene.window
    return program.exercise(
        setting,
        "bits",
        f"Which pages have their use bits set just after time {t}?",
        explanation=f"The bits were last reset after time {t - t % window}, and the references "
        f"since have set {show(program.value('bits'))}.",
        slips=(
            Slip("exact window", program.value("set"), "A reset came inside that window."),
            Slip("no reset", program.value("contents"), "Those are held. A reading clears bits."),
        ),
    )


def _vmin(dice: SeededRandom, t: int = 0) -> tuple[Program, str]:
    window = dice.between(3, 4)
    return _under("vmin", dice.string(12, 5), window, t), (
        f"VMIN holds the page in use, and keeps a page only if its next use is at most {window} "
        "references after its last."
    )


def vmin_contents(dice: SeededRandom) -> Exercise:
    program, setting = _vmin(dice, dice.between(5, 9))
    require(program.differ("contents", "set", "contents(T=T-1)"), program.value("held > 1"))
    kept = program.value("contents - reference")
    return program.exercise(
        setting,
        "contents",
        _held(program),
        explanation=f"It holds the page in use and {show(kept)}, needed again soon enough. The "
        f"working set, which looks back, holds {show(program.value('set'))}.",
        slips=(
            Slip("looking back", program.value("set"), "That looks back. VMIN looks ahead."),
            Slip("gap too short", program.value("contents(T=T-1)"), "A gap of just T is kept."),
        ),
    )


def vmin_mean(dice: SeededRandom) -> Exercise:
    program, setting = _vmin(dice)
    require(program.differ("mean_held", "mean_held(T=T-1)"))
    sizes = [len(column.held) for column in program.columns()]
    return program.exercise(
        setting,
        "mean_held",
        "How many pages does it hold, on average, over the 12 references?",
        nudges=("Join each use to the next, if that is near enough. Then count each column.",),
        explanation=f"It holds {spaced(sizes)}: {sum(sizes)}/12 = {sum(sizes) / 12:.2f}. The "
        f"working set has the same faults, and averages {program.value('s'):.2f}.",
        slips=(
            Slip("looking back", program.value("s"), "That is the working set's mean size."),
            Slip("gap too short", program.value("mean_held(T=T-1)"), "A gap of just T is kept."),
            Slip("not divided", sum(sizes), "That is the total. Divide it by 12."),
        ),
    )


def pff(quantity: str, dice: SeededRandom) -> Exercise:
    window, t = dice.between(2, 3), 12 if quantity == "faults" else dice.between(8, 12)
    program = _under("pff", dice.string(12, dice.between(4, 6)), window, t)
    require(program.value("faults > pages" if quantity == "faults" else "victim"))
    require(program.differ(quantity, f"{quantity}(policy=ws)"))
    setting = (
        f"Each fault adds its page. If the previous fault was more than {window} references ago, "
        "it also drops every page that was last used before that fault."
    )
    early = program.value(f"{quantity}(T=T-1)")
    slips = (Slip("at least for more than", early, f"A wait of just {window} drops nothing."),)
    if quantity == "contents":
        return program.exercise(setting, quantity, _held(program), slips=slips)
    prompt, why = "How many faults are there, first uses included?", _fault_times(program)
    return program.exercise(setting, quantity, prompt, slips=slips, explanation=why)


def steered_window(dice: SeededRandom) -> Exercise:
    start, m2 = 100 * dice.between(1, 9), dice.between(1, 3)
    m1 = m2 + dice.between(2, 4)
    window = start
    backwards = start
    entered = []
    steps = []
    directions = []
    for _ in range(3):
        entered.append(dice.between(0, window * (m1 + 3) // 100))
        rate = entered[-1] / window
        require(min(abs(100 * rate - edge) for edge in (m1, m2)) > 0.2)
        direction = correction(rate, m1 / 100, m2 / 100)
        directions.append(direction)
        steps.append(f"{entered[-1]}/{window} is {rate:.1%}, giving {steer(window, direction)}")
        window = steer(window, direction)
        backwards = steer(backwards, -direction)
    require(len(set(directions)) > 1, sum(directions))
    return in_words(
        f"A controller starts with a window of {start}. Each interval lasts one window. After a "
        f"missing rate above {m1}% or below {m2}%, it moves the window by a tenth, rounded down, "
        f"so as to bring the rate back. In three intervals, {join_words(list(map(str, entered)))} "
        "pages enter the working set.",
        "What is the window after the third?",
        window,
        "Divide each count by the window then in force. A high rate needs a longer window.",
        "; ".join(steps) + ".",
        [Slip("steered backwards", backwards, "A high rate calls for a longer window.")],
    )


def steered_frames(dice: SeededRandom) -> Exercise:
    policy = PoliciesScene("steps", "adaptive-lru", "adaptive-lru", m1=0.5, m2=0.2)
    program = Program(spaced(dice.string(12, dice.between(3, 4))), 3, policy=policy)
    frames = [column.allowance for column in program.columns()[::3]]
    require(frames[-1] != 4, program.differ("faults", "faults(policy=lru, frames=1)"))
    total, pages = program.value("faults"), program.value("pages")
    return program.exercise(
        "LRU starts with 1 empty frame. After every 3 references it gains a frame if 2 or more "
        "faulted, and loses one if none did.",
        "faults",
        "How many faults are there, first uses included?",
        nudges=("Work three references at a time, and settle the frames before going on.",),
        explanation=f"The intervals have {join_words(list(map(str, frames)))} frames. "
        + _fault_times(program),
        slips=(Slip(FIRST_USES, total - pages, f"Count the {count(pages, 'first use')} too."),),
    )
