"""Practice questions on many programs in one memory."""

from math import sqrt

from wstui.course.practice.exercise import (
    Exercise,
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
    f"A normal size stays under its mean plus {join_words([f'{z:g}' for z in _DEVIATIONS], 'or')} "
    f"deviations with chance "
    f"{join_words([f'{normal_cdf(z, 0, 1):.4f}' for z in _DEVIATIONS], 'or')}."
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
        f"Three programs share no pages. Oldest first, {given}. The window is {window}.",
        "How many frames must memory have for all three to be active now?",
        total,
        f"Take the last {window} references of each, and count its distinct pages.",
        f"The working sets need {' + '.join(str(len(one)) for one in sets)} = {total} frames.",
        [
            Slip(DUPLICATES, 3 * window, "A page counts once, however often the window holds it."),
            Slip("window ignored", ever_used, f"Only the last {window} references of each count."),
            Slip("pages shared", shared, "Each program has its own pages, whatever their numbers."),
        ],
        [Table(("program", "window", "working set", "size"), rows)],
    )


def _describe_sizes(sizes: list[int]) -> str:
    return f"working sets of {join_words(list(map(str, sizes)))} pages"


def admitted(rng: SeededRandom) -> Exercise:
    sizes = [rng.between(5, 24) for _ in range(6)]
    fit = rng.between(2, 5)
    used = sum(sizes[:fit])
    frames = used + rng.between(1, min(sizes[fit:]) - 1)
    return word_problem(
        f"Six programs wait, in this order, with {_describe_sizes(sizes)}. Memory has {frames} "
        "frames. They are activated in order, for as long as the working set principle allows.",
        "How many frames are left free?",
        frames - used,
        "A program may be active only if the whole of its working set fits.",
        f"The first {fit} need {used} frames, which leaves {frames - used}. The next needs "
        f"{sizes[fit]}, so it waits.",
        [
            Slip("part of a set loaded", 0, "A program is not let in with part of its set."),
            Slip("one too few", frames - used + sizes[fit - 1], "One more program fits."),
            Slip("programs for frames", fit, "That is how many are active. What is left?"),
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
    too_small = "The rest would still not fit. How far is the demand over the memory?"
    too_large = "The rest would fit, but suspending another leaves fewer frames idle."
    exercise = word_problem(
        f"P1 to P4 are active, and now have {_describe_sizes(sizes)}. Memory has {total - over} "
        "frames. One program must be suspended, so that the working sets of the rest fit.",
        "Which choice leaves the fewest frames idle?",
        name[ranked[place]],
        "Add up the working sets, and see how many frames too many they need.",
        f"The demand is {total}, which is {over} too many. {name[ranked[place]]}, with "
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
        f"A program runs alone. A reference takes one tick, one reference in {apart} faults, and "
        f"each fault makes the processor wait {traverse} ticks for the page.",
        "For what share of the time is the processor working?",
        busy,
        "Follow it from one fault to the next: so many ticks of work, then so many of waiting.",
        f"It works for {apart} ticks and waits {traverse}: {apart}/{apart + traverse} = "
        f"{show(busy)}. A small fault rate costs dearly when a page takes so long.",
        [
            Slip("idle for busy", 1 - busy, "That is the share of time spent waiting."),
            Slip("work left out", apart / traverse, "The whole time is the work and the wait."),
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
        diagnosis = "The processor is idle for want of work."
    clever = "Use a cleverer replacement rule"
    faster = "Fit a faster processor"
    fits = count(frames // size, "working set")
    exercise = word_problem(
        f"{programs} programs, with working sets of about {size} pages each, share {frames} "
        f"frames. The processor works {rng.between(4, 25)}% of the time, and the paging device "
        f"{device}%. The programs also wait for their users.",
        "What would do most to get more work done?",
        cut if thrashing else add,
        "Set the sum of the working sets against the memory, and look at the paging device.",
        f"They need {demand} frames of {frames}, and {fits} would fit. {diagnosis}",
        [
            Slip("idle wants more", add, "They would take frames from sets that do not fit now."),
            Slip("idle means thrashing", cut, "Everything fits, and the device is nearly idle."),
            Slip("cleverer rule", clever, "No rule makes frames, or work. Compare the demand."),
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
        f"{programs} programs have working sets of independent, normal sizes, with mean {mean} "
        f"and standard deviation {sigma}."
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
        "Find the chance for one program. All of them must fit at once.",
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
        f"{given} They share {frames} frames in a variable partition. {_NORMAL_TABLE}",
        "What is the chance that the working sets fit, all together?",
        safe.variable,
        "Means add, and so do variances. So the sum's deviation grows as the square root.",
        f"The sum has mean {programs * mean} and deviation {sigma} × √{programs} = {spread}. "
        f"Memory is {z:g} × {spread} above that mean, so the chance is {safe.variable:.3f}.",
        [
            Slip("deviations added", added, "Variances add, and standard deviations do not."),
            Slip("unsafe for safe", 1 - safe.variable, "That is the chance that they do not fit."),
        ],
        within=0.006,
    )
