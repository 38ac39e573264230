"""Questions on many programs in one memory."""

from math import sqrt

from wstui.course.practice.exercise import Exercise, choice, in_words, require, spaced
from wstui.course.practice.seeded_random import SeededRandom
from wstui.course.question import DUPLICATES, Slip
from wstui.course.values import show
from wstui.model.definitions import working_set
from wstui.model.partition import safeness
from wstui.model.sizes import normal_cdf
from wstui.render.table import Table
from wstui.util.text import count, join_words

_DEVIATIONS = (0.5, 1, 1.5, 2, 2.5, 3)
_NORMAL = (
    f"A normal size stays under its mean plus {join_words([f'{z:g}' for z in _DEVIATIONS], 'or')} "
    f"deviations with chance "
    f"{join_words([f'{normal_cdf(z, 0, 1):.4f}' for z in _DEVIATIONS], 'or')}."
)


def frames_needed(dice: SeededRandom) -> Exercise:
    window, strings = dice.between(4, 5), [dice.string(8, dice.between(4, 5)) for _ in range(3)]
    sets = [working_set(string, 8, window) for string in strings]
    total, every = sum(map(len, sets)), sum(len(set(string)) for string in strings)
    shared = len(frozenset().union(*sets))
    require(len({total, every, shared, 3 * window}) == 4)
    said = "; ".join(f"P{n} used {spaced(string)}" for n, string in enumerate(strings, 1))
    rows = [
        (f"P{n}", spaced(string[-window:]), show(frozenset(map(str, pages))), len(pages))
        for n, (string, pages) in enumerate(zip(strings, sets, strict=True), 1)
    ]
    return in_words(
        f"Three programs share no pages. Oldest first, {said}. The window is {window}.",
        "How many frames must memory have for all three to be active now?",
        total,
        f"Take the last {window} references of each, and count its distinct pages.",
        f"The working sets need {' + '.join(str(len(one)) for one in sets)} = {total} frames.",
        [
            Slip(DUPLICATES, 3 * window, "A page counts once, however often the window holds it."),
            Slip("window ignored", every, f"Only the last {window} references of each count."),
            Slip("pages shared", shared, "Each program has its own pages, whatever their numbers."),
        ],
        [Table(("program", "window", "working set", "size"), rows)],
    )


def _sizes_in_words(sizes: list[int]) -> str:
    return f"working sets of {join_words(list(map(str, sizes)))} pages"


def admitted(dice: SeededRandom) -> Exercise:
    sizes, fit = [dice.between(5, 24) for _ in range(6)], dice.between(2, 5)
    used = sum(sizes[:fit])
    frames = used + dice.between(1, min(sizes[fit:]) - 1)
    return in_words(
        f"Six programs wait, in this order, with {_sizes_in_words(sizes)}. Memory has {frames} "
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


def suspended(dice: SeededRandom) -> Exercise:
    sizes = dice.shuffled(range(4, 25))[:4]
    ranked, place = sorted(sizes), dice.between(0, 3)
    over = dice.between(ranked[place - 1] + 1 if place else 1, ranked[place])
    total, name = sum(sizes), {size: f"P{n}" for n, size in enumerate(sizes, 1)}
    replies = {
        True: "The rest would still not fit. How far is the demand over the memory?",
        False: "The rest would fit, but suspending another leaves fewer frames idle.",
    }
    question = in_words(
        f"P1 to P4 are active, and now have {_sizes_in_words(sizes)}. Memory has {total - over} "
        "frames. One program must be suspended, so that the working sets of the rest fit.",
        "Which choice leaves the fewest frames idle?",
        name[ranked[place]],
        "Add up the working sets, and see how many frames too many they need.",
        f"The demand is {total}, which is {over} too many. {name[ranked[place]]}, with "
        f"{ranked[place]} pages, is the smallest that frees enough.",
        [Slip("", name[size], replies[size < over]) for size in sizes],
    )
    return choice(question, sorted)


def utilization(dice: SeededRandom) -> Exercise:
    apart, traverse = 50 * dice.between(1, 40), 50 * dice.between(2, 100)
    busy = apart / (apart + traverse)
    require(0.05 < busy < 0.4 or 0.6 < busy < 0.9)
    return in_words(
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


def remedy(dice: SeededRandom) -> Exercise:
    programs, size, thrashing = dice.between(5, 16), dice.between(8, 30), dice.between(0, 1)
    demand, cut, add = programs * size, "Suspend some programs", "Let more programs in"
    frames = demand * dice.between(*((35, 60) if thrashing else (170, 260))) // 100
    device = dice.between(*((95, 99) if thrashing else (2, 9)))
    clever, faster = "Use a cleverer replacement rule", "Fit a faster processor"
    fits = count(frames // size, "working set")
    question = in_words(
        f"{programs} programs, with working sets of about {size} pages each, share {frames} "
        f"frames. The processor works {dice.between(4, 25)}% of the time, and the paging device "
        f"{device}%. The programs also wait for their users.",
        "What would do most to get more work done?",
        cut if thrashing else add,
        "Set the sum of the working sets against the memory, and look at the paging device.",
        f"They need {demand} frames of {frames}, and {fits} would fit. "
        + ("This is thrashing." if thrashing else "The processor is idle for want of work."),
        [
            Slip("idle wants more", add, "They would take frames from sets that do not fit now."),
            Slip("idle means thrashing", cut, "Everything fits, and the device is nearly idle."),
            Slip("cleverer rule", clever, "No rule makes frames, or work. Compare the demand."),
            Slip("faster processor", faster, "The processor is mostly idle already."),
        ],
    )
    return choice(question, dice.shuffled)


def _partition(dice: SeededRandom, programs: int, deviations: float) -> tuple[int, int, int, str]:
    mean, sigma = dice.between(20, 90), 2 * dice.between(1, 5)
    require(mean > 4 * sigma)
    said = (
        f"{programs} programs have working sets of independent, normal sizes, with mean {mean} "
        f"and standard deviation {sigma}."
    )
    return mean, sigma, mean + round(deviations * sigma), said


def safe_fixed(dice: SeededRandom) -> Exercise:
    programs, z = dice.between(3, 12), dice.pick(_DEVIATIONS[1:4])
    mean, sigma, block, said = _partition(dice, programs, z)
    safe, one = safeness(programs, mean, sigma, block), normal_cdf(z, 0, 1)
    require(abs(safe.fixed - 0.5) > 0.02)
    return in_words(
        f"{said} Each has a fixed block of {block} frames. {_NORMAL}",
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


def safe_variable(dice: SeededRandom) -> Exercise:
    programs, z = dice.pick((4, 9, 16, 25)), dice.pick(_DEVIATIONS[:4])
    mean, sigma, _, said = _partition(dice, programs, z)
    spread = round(sigma * sqrt(programs))
    frames = programs * mean + round(z * spread)
    safe = safeness(programs, mean, sigma, frames / programs)
    added = normal_cdf(frames, programs * mean, programs * sigma)
    return in_words(
        f"{said} They share {frames} frames in a variable partition. {_NORMAL}",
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
