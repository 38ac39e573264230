"""Practice questions on many programs in one memory."""

from math import sqrt

from wstui.course.practice.exercise import (
    Exercise,
    listed,
    require,
    spaced,
    with_options,
    word_problem,
)
from wstui.course.practice.seeded_random import SeededRandom
from wstui.course.question import DUPLICATES, Slip
from wstui.course.values import show
from wstui.model.definitions import working_set
from wstui.model.partition import safeness
from wstui.model.sizes import normal_cdf
from wstui.render.table import Table
from wstui.util.text import count, join_words

_DEVIATIONS = (0.5, 1, 1.5, 2, 2.5, 3)
_NORMAL_TABLE = (
    "The chance that a normal value is at most z standard deviations above its mean is "
    f"{join_words([f'{normal_cdf(z, 0, 1):.4f} for z = {z:g}' for z in _DEVIATIONS])}."
)


def frames_needed(rng: SeededRandom) -> Exercise:
    window = rng.between(4, 5)
    strings = [rng.string(8, rng.between(4, 5)) for _ in range(3)]
    sets = [working_set(string, 8, window) for string in strings]
    total = sum(map(len, sets))
    ever_used = sum(len(set(string)) for string in strings)
    shared = len(frozenset().union(*sets))
    require(len({total, ever_used, shared, 3 * window}) == 4)
    given = "; ".join(f"P{n} used {spaced(string)}" for n, string in enumerate(strings, 1))
    rows = [
        (f"P{n}", spaced(string[-window:]), show(frozenset(map(str, pages))), len(pages))
        for n, (string, pages) in enumerate(zip(strings, sets, strict=True), 1)
    ]
    return word_problem(
        "Three programs share no memory, and each numbers its own pages. These are their latest "
        f"references, with the newest last: {given}. The window is {window}.",
        "How many frames must memory have to hold all three working sets now?",
        total,
        f"Take the last {window} references of each program, and count the different pages.",
        f"The working sets need {' + '.join(str(len(one)) for one in sets)} = {total} frames.",
        [
            Slip(DUPLICATES, 3 * window, "A page counts once, however often the window holds it."),
            Slip(
                "window ignored",
                ever_used,
                f"That counts all the pages. Use the last {window} references.",
            ),
            Slip("pages shared", shared, "Each program has its own pages, whatever their numbers."),
        ],
        [Table(("program", "window", "working set", "size"), rows)],
        steps=[
            f"The window of {name} holds {last}, so its size is {n}."
            for name, last, _, n in rows[:2]
        ],
    )


def _describe_sizes(sizes: list[int]) -> str:
    return f"working sets of {listed(sizes)} pages"


def admitted(rng: SeededRandom) -> Exercise:
    sizes = [rng.between(5, 24) for _ in range(6)]
    fit = rng.between(2, 5)
    used = sum(sizes[:fit])
    frames = used + rng.between(1, min(sizes[fit:]) - 1)
    return word_problem(
        f"Six programs wait, in this order, with {_describe_sizes(sizes)}. Memory has {frames} "
        "frames. They are started in order, for as long as the next working set fits whole.",
        "How many frames are left free?",
        frames - used,
        "Add up the working sets in order, and stop before the sum is more than the frames.",
        f"The first {fit} need {used} frames, which leaves {frames - used}. The next needs "
        f"{sizes[fit]}, so it waits.",
        [
            Slip("part of a set loaded", 0, "A program is not let in with part of its set."),
            Slip(
                "one too few",
                frames - used + sizes[fit - 1],
                "That leaves room for one more program.",
            ),
            Slip("programs for frames", fit, "That is how many programs are started."),
        ],
    )


def suspended(rng: SeededRandom) -> Exercise:
    sizes = rng.shuffled(range(4, 25))[:4]
    ranked = sorted(sizes)
    place = rng.between(0, 3)
    # The excess is more than the next smaller program would free.
    next_smaller = ranked[place - 1] if place else 0
    over = rng.between(next_smaller + 1, ranked[place])
    total = sum(sizes)
    name = {size: f"P{n}" for n, size in enumerate(sizes, 1)}
    too_small = "The rest would still not fit. How many frames too many do the four need?"
    too_large = "The rest would fit, but suspending another leaves fewer frames unused."
    exercise = word_problem(
        f"P1 to P4 are active, and now have {_describe_sizes(sizes)}. Memory has {total - over} "
        "frames. One program must be suspended, so that the working sets of the rest fit.",
        "Which program should it be, to leave the fewest frames unused?",
        name[ranked[place]],
        "Add up the working sets, and see how many frames too many they need.",
        f"They need {total} frames, which is {over} too many. {name[ranked[place]]}, with "
        f"{ranked[place]} pages, is the smallest that frees enough.",
        [Slip("", name[size], too_small if size < over else too_large) for size in sizes],
    )
    return with_options(exercise, sorted)


def utilization(rng: SeededRandom) -> Exercise:
    apart = 50 * rng.between(1, 40)
    traverse = 50 * rng.between(2, 100)
    busy = apart / (apart + traverse)
    require(0.05 < busy < 0.4 or 0.6 < busy < 0.9)
    return word_problem(
        f"A program runs alone. Each reference takes one tick of time. One in every {apart} "
        f"references causes a fault, and the processor then waits {traverse} ticks for the page.",
        "For what share of the time is the processor working? Give a fraction or a decimal.",
        busy,
        f"From one fault to the next, it works for {apart} ticks and waits for {traverse}.",
        f"It works for {apart} ticks and waits {traverse}: {apart}/{apart + traverse} = "
        f"{show(busy)}. Even rare faults cost a lot when a page takes so long to come.",
        [
            Slip("idle for busy", 1 - busy, "That is the share of time spent waiting."),
            Slip(
                "work left out",
                apart / traverse,
                "That divides by the wait. Divide by work plus wait.",
            ),
        ],
    )


def remedy(rng: SeededRandom) -> Exercise:
    programs = rng.between(5, 16)
    size = rng.between(8, 30)
    thrashing = rng.between(0, 1)
    demand = programs * size
    cut = "Suspend some programs"
    add = "Let more programs in"
    if thrashing:
        frames = demand * rng.between(35, 60) // 100
        device = rng.between(95, 99)
        diagnosis = "This is thrashing."
    else:
        frames = demand * rng.between(170, 260) // 100
        device = rng.between(2, 9)
        diagnosis = "The processor is idle because it has too little work."
    clever = "Use a better replacement policy"
    faster = "Fit a faster processor"
    fits = count(frames // size, "working set")
    exercise = word_problem(
        f"{programs} programs, with working sets of about {size} pages each, share {frames} "
        f"frames. The processor is busy {rng.between(4, 25)}% of the time, and the disk that "
        f"holds the pages is busy {device}%. The programs also wait for their users.",
        "Which change would help most to get more work done?",
        cut if thrashing else add,
        "Compare the sum of the working sets with the memory, and see how busy the disk is.",
        f"They need {demand} frames. Memory has {frames}, enough for {fits}. {diagnosis}",
        [
            Slip("idle wants more", add, "The working sets do not fit even now."),
            Slip("idle means thrashing", cut, "Everything fits, and the disk is nearly idle."),
            Slip("cleverer rule", clever, "No policy can add frames, or give it more to do."),
            Slip("faster processor", faster, "The processor is mostly idle already."),
        ],
    )
    return with_options(exercise, rng.shuffled)


def _partition(rng: SeededRandom, programs: int, deviations: float) -> tuple[int, int, int, str]:
    """A mean, a deviation, a block so many deviations above the mean, and their description."""
    mean = rng.between(20, 90)
    sigma = 2 * rng.between(1, 5)
    require(mean > 4 * sigma)
    given = (
        f"The working set sizes of {programs} programs are independent and normally distributed, "
        f"each with mean {mean} and standard deviation {sigma}."
    )
    return mean, sigma, mean + round(deviations * sigma), given


def safe_fixed(rng: SeededRandom) -> Exercise:
    programs = rng.between(3, 12)
    z = rng.pick(_DEVIATIONS[1:4])
    mean, sigma, block, given = _partition(rng, programs, z)
    safe = safeness(programs, mean, sigma, block)
    one = normal_cdf(z, 0, 1)
    require(abs(safe.fixed - 0.5) > 0.02)
    return word_problem(
        f"{given} Each has a fixed block of {block} frames. {_NORMAL_TABLE}",
        "What is the chance that every working set fits its block?",
        safe.fixed,
        "Find the chance that one program fits. Then multiply the chances of all of them.",
        f"The block is {z:g} × {sigma} above the mean, so one fits with chance {one:.4f}. "
        f"To the power {programs}, that is {safe.fixed:.3f}.",
        [
            Slip("one program only", one, f"That is for one program. All {programs} must fit."),
            Slip("unsafe for safe", 1 - safe.fixed, "That is the chance that some set does not."),
        ],
        within=0.006,
    )


def safe_variable(rng: SeededRandom) -> Exercise:
    programs = rng.pick((4, 9, 16, 25))
    z = rng.pick(_DEVIATIONS[:4])
    mean, sigma, _, given = _partition(rng, programs, z)
    spread = round(sigma * sqrt(programs))
    frames = programs * mean + round(z * spread)
    safe = safeness(programs, mean, sigma, frames / programs)
    added = normal_cdf(frames, programs * mean, programs * sigma)
    return word_problem(
        f"{given} They share {frames} frames, and any program may use any frame. {_NORMAL_TABLE}",
        "What is the chance that the working sets fit, all together?",
        safe.variable,
        f"The total size has a mean of {programs} × {mean}, and a standard deviation of "
        f"{sigma} × √{programs}.",
        f"The sum has mean {programs * mean} and deviation {sigma} × √{programs} = {spread}. "
        f"Memory is {z:g} × {spread} above that mean, so the chance is {safe.variable:.3f}.",
        [
            Slip("deviations added", added, "Variances add, and standard deviations do not."),
            Slip("unsafe for safe", 1 - safe.variable, "That is the chance that they do not fit."),
        ],
        within=0.006,
    )
