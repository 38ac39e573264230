"""Practice questions on addresses, localities and the working set of one program."""

from wstui.course.practice.exercise import (
    Exercise,
    SampleString,
    listed,
    require,
    spaced,
    word_problem,
)
from wstui.course.practice.seeded_random import SeededRandom
from wstui.course.quantities.windows import TOO_LONG, TOO_SHORT
from wstui.course.question import Slip
from wstui.course.values import show
from wstui.render.table import Table
from wstui.util.text import count, join_words

_PAGE_SIZES = (100, 128, 200, 256, 500, 512, 1024, 2048, 4096)
_ROUND_DOWN = "Pages are numbered from 0, so round down."
_THAT_IS_THE_OFFSET = "That is the offset within the page."
_THAT_IS_THE_PAGE = "That is the page's number."
_COUNT_FROM_START = "That is what is left of the page. The offset is counted from its start."


def _address_table(size: int, addresses: list[int]) -> Table:
    rows = [(address, *divmod(address, size)) for address in addresses]
    return Table(("address", "page", "offset"), rows, f"Pages of {size} bytes")


def address_part(rng: SeededRandom) -> Exercise:
    size = rng.pick(_PAGE_SIZES[1:])
    address = rng.between(3 * size, 30 * size)
    page, offset = divmod(address, size)
    require(offset > page + 1)
    swapped = "page and offset swapped"
    prompt, answer, slips = rng.pick(
        [
            (
                "Which page is that address in?",
                page,
                [
                    Slip("counting from 1", page + 1, _ROUND_DOWN),
                    Slip(swapped, offset, _THAT_IS_THE_OFFSET),
                ],
            ),
            (
                "What is its offset within its page?",
                offset,
                [
                    Slip(swapped, page, _THAT_IS_THE_PAGE),
                    Slip("from the end", size - offset, _COUNT_FROM_START),
                ],
            ),
        ]
    )
    return word_problem(
        f"Pages hold {size} bytes and are numbered from 0. A program uses address {address}.",
        prompt,
        answer,
        f"Divide {address} by {size}. The quotient is the page; the remainder is the offset.",
        f"{address} = {page} × {size} + {offset}: page {page}, offset {offset}.",
        slips,
    )


def pages_touched(rng: SeededRandom) -> Exercise:
    size = rng.pick(_PAGE_SIZES[:6])
    addresses = [rng.between(0, 8 * size - 1) for _ in range(6)]
    quotients = [address // size for address in addresses]
    pages = frozenset(map(str, quotients))
    require(3 <= len(pages) <= 4)
    return word_problem(
        f"Pages hold {size} bytes and are numbered from 0. A program uses addresses "
        f"{listed(addresses)}.",
        "Which different pages does it use? Give each of them once.",
        pages,
        f"Divide each address by {size}, and drop the remainder.",
        f"The quotients are {spaced(quotients)}, so it uses {show(pages)}.",
        [Slip("counting from 1", frozenset(str(int(page) + 1) for page in pages), _ROUND_DOWN)],
        [_address_table(size, addresses)],
    )


def _two_localities(rng: SeededRandom) -> tuple[SampleString, str, list[int]]:
    """A string that changes locality once, its description, and the times its set is correct."""
    pages = rng.shuffled(range(1, 7))
    kept = rng.between(0, 1)
    localities = pages[:3], pages[3 - kept : 6 - kept]
    first, second = (
        [locality[page - 1] for page in rng.string(length, 3)]
        for locality, length in zip(localities, (rng.between(4, 8), 6), strict=True)
    )
    sample = SampleString(f"A: {spaced(first)} | B: {spaced(second)}", rng.between(3, 5))
    first_set, second_set = (show(frozenset(map(str, locality))) for locality in localities)
    setting = (
        f"Its locality, the set of pages that it needs, is {first_set} up to time {len(first)}, "
        f"and {second_set} after that. The window is {sample.scene.window}."
    )
    times = [t for t in range(1, sample.scene.t + 1) if sample.value(f"correct(t={t})")]
    return sample, setting, times


def correct_count(rng: SeededRandom) -> Exercise:
    sample, setting, times = _two_localities(rng)
    every_time = range(1, sample.scene.t + 1)
    covered = sum(1 for t in every_time if sample.value(f"locality(t={t}) <= set(t={t})"))
    inside = sum(1 for t in every_time if sample.value(f"set(t={t}) <= locality(t={t})"))
    require(len(times) > 2, inside > len(times))
    return sample.exercise(
        setting,
        "correct_count",
        "After how many of the references is the working set equal to the locality?",
        clues=(
            "Write out the set at each time. It must hold the whole locality, and nothing else.",
        ),
        working=tuple(
            f"The working set equals the locality at time {t}. When next?" for t in times[:2]
        ),
        explanation=f"They are equal at times {listed(times)}.",
        slips=(
            Slip(
                "lingering pages allowed", covered, "That counts sets that still have an old page."
            ),
            Slip("part of the locality allowed", inside, "That counts sets that lack a page."),
        ),
    )


def catching_up(rng: SeededRandom) -> Exercise:
    sample, setting, times = _two_localities(rng)
    move = sample.value("residence(t=1)")
    later = [t for t in times if t > move]
    require(later)
    t = later[0]
    covered = move + 1
    while not sample.value(f"locality(t={covered}) <= set(t={covered})"):
        covered += 1
    require(covered < t)
    before = sample.value(f"set(t={t - 1})")
    return sample.exercise(
        setting,
        str(t),
        "At what time does the working set first equal the second locality?",
        clues=("Each new page must have been used, and each old one must have left the window.",),
        explanation=f"At time {t - 1} the set is still {show(before)}. At time {t} it is right.",
        slips=(
            Slip(
                "lingering pages allowed", covered, "At that time an old page is still in the set."
            ),
            Slip("no lag", move + 1, "That is when the locality changes. The set follows later."),
        ),
    )


def _sample(
    rng: SeededRandom, t: int = 0, history: int = 0, window: int = 0
) -> tuple[SampleString, str]:
    """Twelve references after `history` earlier ones, and a sentence that gives the window."""
    string = rng.string(12 + history, rng.between(5, 6))
    window = window or rng.between(3, 5)
    sample = SampleString(spaced(string[history:]), window, t, spaced(string[:history]))
    return sample, f"The window is {window}."


def _tells_slips_apart(sample: SampleString) -> bool:
    """Whether the commonest slips each give another set."""
    return sample.differ("set", "set(T=T+1)", "set(T=T-1)") and sample.value("size < T")


def working_set(rng: SeededRandom) -> Exercise:
    sample, setting = _sample(rng, rng.between(6, 12))
    require(_tells_slips_apart(sample))
    t = sample.scene.t
    window = sample.scene.window
    return sample.exercise(setting, "set", f"Which pages are in W({t},{window})?")


def size(pages: int, rng: SeededRandom) -> Exercise:
    sample, setting = _sample(rng, rng.between(8, 12), window=pages + rng.between(1, 3))
    require(sample.value("size") == pages, sample.differ("size", "size(T=T+1)"))
    prompt = f"How many pages are in the working set at time {sample.scene.t}?"
    return sample.exercise(setting, "size", prompt)


def columns(rng: SeededRandom) -> Exercise:
    sample, setting = _sample(rng, rng.between(8, 12))
    t = sample.scene.t
    require(sample.differ("set", "set(t=t-1)", "set(t=t-2)"), sample.value("size < T"))
    prompt = f"Give the working set at each of times {t - 2}, {t - 1} and {t}."
    return sample.exercise(setting, "columns", prompt, asked=3)


def _with_close_calls(missing: int, rng: SeededRandom) -> tuple[SampleString, str]:
    """A string on which a window one too long, or one too short, gives another count."""
    sample, setting = _sample(rng)
    require(sample.value("missing_count") == missing)
    require(sample.differ("missing_count", "missing_count(T=T-1)", "missing_count(T=T+1)"))
    return sample, setting


def missing_count(missing: int, rng: SeededRandom) -> Exercise:
    sample, setting = _with_close_calls(missing, rng)
    prompt = "How many of the references find their page missing from the working set?"
    return sample.exercise(setting, "missing_count", prompt)


def window_for_a_target(window: int, rng: SeededRandom) -> Exercise:
    sample, _ = _sample(rng, window=window)
    most = sample.value("missing_count")
    shorter = sample.value("missing_count(T=T-1)")
    require(shorter > most)
    return sample.exercise(
        f"We want at most {most} of these references to be missing, first uses included.",
        "T",
        "What is the shortest window that achieves this?",
        clues=(
            "For each reference, find the gap since its page was last used. It is missing if the "
            "gap is longer than the window.",
        ),
        explanation=f"A window of {window} has {most} missing, and one of {window - 1} has "
        f"{shorter}. A longer one would only hold more pages.",
        slips=(
            Slip(TOO_SHORT, window - 1, f"With that window, {shorter} references are missing."),
            Slip(TOO_LONG, window + 1, "A shorter one works: a gap equal to the window is a hit."),
        ),
        # The brackets on the grid would show the window.
        scene=SampleString(sample.references, 1).exercise("", "T", "").question.scene,
    )


def missing_after_history(rng: SeededRandom) -> Exercise:
    sample, setting = _sample(rng, history=3)
    without_history = SampleString(sample.references, sample.scene.window).value("missing_count")
    missing = sample.value("missing_count")
    require(without_history != missing, sample.differ("missing_count", "missing_count(T=T-1)"))
    whole = SampleString(f"{sample.history} {sample.references}", sample.scene.window)
    return sample.exercise(
        setting,
        "missing_count",
        "How many of the references from time 1 on are missing?",
        slips=(
            Slip(
                "history ignored",
                without_history,
                "That starts from an empty set. The references before time 1 are in the window.",
            ),
            Slip(
                "history counted",
                whole.value("missing_count"),
                "That also counts references before time 1.",
            ),
        ),
    )


def set_after_history(rng: SeededRandom) -> Exercise:
    sample, setting = _sample(rng, rng.between(1, 3), history=4)
    t = sample.scene.t
    window = sample.scene.window
    without_history = SampleString(sample.references, window, t).value("set")
    require(
        without_history != sample.value("set"), sample.differ("set", "set(T=T+1)", "set(T=T-1)")
    )
    slip = Slip("history ignored", without_history, "The window reaches back to before time 1.")
    return sample.exercise(setting, "set", f"Which pages are in W({t},{window})?", slips=(slip,))


def mean_size(rng: SeededRandom) -> Exercise:
    sample, setting = _sample(rng)
    require(sample.differ("size_sum", "size_sum(T=T+1)", "size_sum(T=T-1)"))
    prompt = "What is the mean size of the working set over all 12 references?"
    return sample.exercise(setting, "s", prompt)


def missing_rate(missing: int, rng: SeededRandom) -> Exercise:
    sample, setting = _with_close_calls(missing, rng)
    return sample.exercise(setting, "m", "What is the missing rate over all 12 references?")


def next_mean_size(rng: SeededRandom) -> Exercise:
    sample = SampleString(spaced(rng.string(20, 7)), rng.between(3, 6))
    # The paper's symbols: the mean size, the missing rate and the final size.
    window, s, m, w = map(sample.value, ("T", "s", "m", "size"))
    answer = sample.value("s(T=T+1)")
    return word_problem(
        f"Over 20 references, with a window of {window}, a working set has a mean size of {s:.2f} "
        f"and a missing rate of {m:.2f}. It starts empty, and ends with {count(w, 'page')}.",
        f"What exactly is the mean size with a window of {window + 1}?",
        answer,
        "The mean size grows by the missing rate, minus the final size ÷ the number of references.",
        f"By the paper's equation 6, it is {s:.2f} + {m:.2f} - {w}/20 = {answer:.2f}.",
        [
            Slip(
                "end term left out",
                s + m,
                "That is for an endless run. Subtract the final size ÷ 20.",
            ),
            Slip("end term added", s + m + w / 20, "That adds the final size ÷ 20. Subtract it."),
            Slip("slope given", m - w / 20, "That is the growth. Add it to the mean size."),
        ],
    )


def rate_from_slope(rng: SeededRandom) -> Exercise:
    window = 100 * rng.between(2, 30)
    step = rng.pick((20, 25, 50))
    size = rng.between(120, 600) / 10
    rate = rng.between(2, 12) / 500
    rise = step * rate
    return word_problem(
        f"On a very long run, the mean size of a working set is {size:.2f} pages with a window of "
        f"{window}, and {size + rise:.2f} with a window of {window + step}.",
        "What is the missing rate, on average, at windows between those two?",
        rate,
        "On a long run, making the window 1 longer adds the missing rate to the mean size.",
        f"The missing rate is growth in size ÷ growth in window: {rise:.2f}/{step} = {rate:.3f}.",
        [
            Slip("not divided", rise, f"That is the rise over {step} steps. Divide by {step}."),
            Slip(
                "ratio for slope",
                size / window,
                "That is size ÷ window. Use how much each one grows.",
            ),
        ],
    )


def estimate_of_lru(rng: SeededRandom) -> Exercise:
    sample = SampleString(spaced(rng.string(20, 7)))
    frames = rng.between(3, 4)
    require(sample.value(f"s(T=7) >= {frames}"))
    window = sample.value(f"least_window(k={frames})")
    rows = [(T, sample.value(f"s(T={T})"), sample.value(f"m(T={T})")) for T in range(2, 8)]
    rates = {T: m for T, _, m in rows}
    require(rates[window] not in (rates[frames], rates[window - 1]))
    sizes, missing = (join_words([f"{row[column]:.2f}" for row in rows]) for column in (1, 2))
    measured = sample.value(f"fault_rate(policy=lru, frames={frames})")
    return word_problem(
        f"With windows of 2 to 7, a program's working set has mean sizes of {sizes}. "
        f"Its missing rates are {missing}.",
        f"From these figures, estimate the fault rate of LRU with {frames} frames.",
        rates[window],
        f"Find the shortest window whose mean size reaches {frames}, and read its missing rate.",
        f"The mean size first reaches {frames} at a window of {window}, where the missing rate is "
        f"{rates[window]:.2f}. It is an estimate: LRU's real rate here is {measured:.2f}.",
        [
            Slip(
                "frames for window",
                rates[frames],
                f"That is for a window of {frames}, not a size of {frames}.",
            ),
            Slip(
                TOO_SHORT, rates[window - 1], f"With that window, the mean size is under {frames}."
            ),
        ],
        [Table(("T", "s(T)", "m(T)"), rows)],
    )
