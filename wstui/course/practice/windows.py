"""Questions on addresses, localities and the working set of one program."""

from wstui.course.practice.exercise import Exercise, Program, in_words, require, spaced
from wstui.course.practice.seeded_random import SeededRandom
from wstui.course.quantities.windows import TOO_LONG, TOO_SHORT
from wstui.course.question import Slip
from wstui.course.values import show
from wstui.render.table import Table
from wstui.util.text import count, join_words

_PAGE_SIZES = (100, 128, 200, 256, 500, 512, 1024, 2048, 4096)
_FROM_0 = "Pages are numbered from 0, so round down."
_OFFSET, _NUMBER = "That is the offset within the page.", "That is the page's number."
_FROM_START = "That is what is left of the page. The offset is counted from its start."


def _split(size: int, addresses: list[int]) -> Table:
    rows = [(address, *divmod(address, size)) for address in addresses]
    return Table(("address", "page", "offset"), rows, f"Pages of {size} bytes")


def address_part(dice: SeededRandom) -> Exercise:
    size = dice.pick(_PAGE_SIZES[1:])
    address = dice.between(3 * size, 30 * size)
    page, offset = divmod(address, size)
    require(offset > page + 1)
    swapped = "page and offset swapped"
    prompt, answer, slips = dice.pick(
        [
            (
                "Which page is that address in?",
                page,
                [Slip("counting from 1", page + 1, _FROM_0), Slip(swapped, offset, _OFFSET)],
            ),
            (
                "What is its offset within its page?",
                offset,
                [Slip(swapped, page, _NUMBER), Slip("from the end", size - offset, _FROM_START)],
            ),
        ]
    )
    return in_words(
        f"Pages hold {size} bytes and are numbered from 0. A program uses address {address}.",
        prompt,
        answer,
        f"Divide {address} by {size}. The quotient is the page; the remainder is the offset.",
        f"{address} = {page} × {size} + {offset}: page {page}, offset {offset}.",
        slips,
    )


def pages_touched(dice: SeededRandom) -> Exercise:
    size = dice.pick(_PAGE_SIZES[:6])
    addresses = [dice.between(0, 8 * size - 1) for _ in range(6)]
    pages = frozenset(str(address // size) for address in addresses)
    require(3 <= len(pages) <= 4)
    return in_words(
        f"Pages hold {size} bytes and are numbered from 0. A program uses addresses "
        f"{join_words(list(map(str, addresses)))}.",
        "Which pages does it use?",
        pages,
        f"Divide each address by {size}, and drop the remainder.",
        f"The quotients are {spaced(a // size for a in addresses)}, so it uses {show(pages)}.",
        [Slip("counting from 1", frozenset(str(int(page) + 1) for page in pages), _FROM_0)],
        [_split(size, addresses)],
    )


def _moving(dice: SeededRandom) -> tuple[Program, str, list[int]]:
    """A program that moves once, what is said of it, and the times at which its set is correct."""
    pages, kept = dice.shuffled(range(1, 7)), dice.between(0, 1)
    localities = pages[:3], pages[3 - kept : 6 - kept]
    first, second = (
        [locality[page - 1] for page in dice.string(length, 3)]
        for locality, length in zip(localities, (dice.between(4, 8), 6), strict=True)
    )
    program = Program(f"A: {spaced(first)} | B: {spaced(second)}", dice.between(3, 5))
    a, b = (show(frozenset(map(str, locality))) for locality in localities)
    setting = (
        f"Its locality is {a} up to time {len(first)}, and {b} after that. "
        f"The window is {program.scene.window}."
    )
    times = [t for t in range(1, program.scene.t + 1) if program.value(f"correct(t={t})")]
    return program, setting, times


def correct_count(dice: SeededRandom) -> Exercise:
    program, setting, times = _moving(dice)
    ts = range(1, program.scene.t + 1)
    covered = sum(program.value(f"locality(t={t}) <= set(t={t})") for t in ts)
    inside = sum(program.value(f"set(t={t}) <= locality(t={t})") for t in ts)
    require(len(times) > 2, inside > len(times))
    return program.exercise(
        setting,
        "correct_count",
        "At how many times is the working set exactly the current locality?",
        nudges=("Write out the set at each time. It must have all the locality, and no more.",),
        explanation=f"It is correct at times {join_words(list(map(str, times)))}.",
        slips=(
            Slip("lingering pages allowed", covered, "A page that lingers makes the set wrong."),
            Slip("part of the locality allowed", inside, "The set must hold all of the locality."),
        ),
    )


def catching_up(dice: SeededRandom) -> Exercise:
    program, setting, times = _moving(dice)
    move = program.value("residence(t=1)")
    later = [t for t in times if t > move]
    require(later)
    t, covered = later[0], move + 1
    while not program.value(f"locality(t={covered}) <= set(t={covered})"):
        covered += 1
    require(covered < t)
    before = program.value(f"set(t={t - 1})")
    return program.exercise(
        setting,
        str(t),
        "At what time does the working set first equal the second locality?",
        nudges=("Every new page must have come in, and every old one must have slid out.",),
        explanation=f"At time {t - 1} the set is still {show(before)}. At time {t} it is right.",
        slips=(
            Slip("lingering pages allowed", covered, "All of it is in, but an old page lingers."),
            Slip("no lag", move + 1, "The window cannot know of the move. It learns by sliding."),
        ),
    )


def _program(
    dice: SeededRandom, t: int = 0, history: int = 0, window: int = 0
) -> tuple[Program, str]:
    string, window = dice.string(12 + history, dice.between(5, 6)), window or dice.between(3, 5)
    program = Program(spaced(string[history:]), window, t, spaced(string[:history]))
    return program, f"The window is {window}."


def _telling(program: Program) -> bool:
    """Whether the commonest slips each give another set."""
    return program.differ("set", "set(T=T+1)", "set(T=T-1)") and program.value("size < T")


def working_set(dice: SeededRandom) -> Exercise:
    program, setting = _program(dice, dice.between(6, 12))
    require(_telling(program))
    t, window = program.scene.t, program.scene.window
    return program.exercise(setting, "set", f"Which pages are in W({t},{window})?")


def size(pages: int, dice: SeededRandom) -> Exercise:
    program, setting = _program(dice, dice.between(8, 12), window=pages + dice.between(1, 3))
    require(program.value("size") == pages, program.differ("size", "size(T=T+1)"))
    prompt = f"How many pages are in the working set at time {program.scene.t}?"
    return program.exercise(setting, "size", prompt)


def columns(dice: SeededRandom) -> Exercise:
    program, setting = _program(dice, dice.between(8, 12))
    t = program.scene.t
    require(program.differ("set", "set(t=t-1)", "set(t=t-2)"), program.value("size < T"))
    prompt = f"Give the working set at each of times {t - 2}, {t - 1} and {t}."
    return program.exercise(setting, "columns", prompt, asked=3)


def _with_close_calls(missing: int, dice: SeededRandom) -> tuple[Program, str]:
    program, setting = _program(dice)
    require(program.value("missing_count") == missing)
    require(program.differ("missing_count", "missing_count(T=T-1)", "missing_count(T=T+1)"))
    return program, setting


def missing_count(missing: int, dice: SeededRandom) -> Exercise:
    program, setting = _with_close_calls(missing, dice)
    return program.exercise(setting, "missing_count", "How many of the references are missing?")


def window_for_a_target(window: int, dice: SeededRandom) -> Exercise:
    program, _ = _program(dice, window=window)
    most, shorter = program.value("missing_count"), program.value("missing_count(T=T-1)")
    require(shorter > most)
    return program.exercise(
        f"At most {most} of them may be missing, first uses included.",
        "T",
        "What is the shortest window that will do?",
        nudges=("List the gaps between uses of each page. A gap longer than the window misses.",),
        explanation=f"A window of {window} has {most} missing, and one of {window - 1} has "
        f"{shorter}. A longer one would only hold more pages.",
        slips=(
            Slip(TOO_SHORT, window - 1, "Too short. A gap is the difference of the two times."),
            Slip(TOO_LONG, window + 1, "A shorter one will do: a gap equal to it is a hit."),
        ),
        # The brackets on the grid would show the window.
        scene=Program(program.references, 1).exercise("", "T", "").question.scene,
    )


def missing_after_history(dice: SeededRandom) -> Exercise:
    program, setting = _program(dice, history=3)
    cold = Program(program.references, program.scene.window).value("missing_count")
    missing = program.value("missing_count")
    require(cold != missing, program.differ("missing_count", "missing_count(T=T-1)"))
    whole = Program(f"{program.history} {program.references}", program.scene.window)
    return program.exercise(
        setting,
        "missing_count",
        "How many of the references from time 1 on are missing?",
        slips=(
            Slip("history ignored", cold, "The set does not start empty: the history is in it."),
            Slip("history counted", whole.value("missing_count"), "The history is not counted."),
        ),
    )


def set_after_history(dice: SeededRandom) -> Exercise:
    program, setting = _program(dice, dice.between(1, 3), history=4)
    t, window = program.scene.t, program.scene.window
    cold = Program(program.references, window, t).value("set")
    require(cold != program.value("set"), program.differ("set", "set(T=T+1)", "set(T=T-1)"))
    slip = Slip("history ignored", cold, "The window reaches back into the history.")
    return program.exercise(setting, "set", f"Which pages are in W({t},{window})?", slips=(slip,))


def mean_size(dice: SeededRandom) -> Exercise:
    program, setting = _program(dice)
    require(program.differ("size_sum", "size_sum(T=T+1)", "size_sum(T=T-1)"))
    prompt = "What is the mean size of the working set over all 12 references?"
    return program.exercise(setting, "s", prompt)


def missing_rate(missing: int, dice: SeededRandom) -> Exercise:
    program, setting = _with_close_calls(missing, dice)
    return program.exercise(setting, "m", "What is the missing rate over all 12 references?")


def next_mean_size(dice: SeededRandom) -> Exercise:
    program = Program(spaced(dice.string(20, 7)), dice.between(3, 6))
    window, s, m, w = map(program.value, ("T", "s", "m", "size"))
    answer = program.value("s(T=T+1)")
    return in_words(
        f"Over 20 references, with a window of {window}, a working set has a mean size of {s:.2f} "
        f"and a missing rate of {m:.2f}. It starts empty, and ends with {count(w, 'page')}.",
        f"What exactly is the mean size with a window of {window + 1}?",
        answer,
        "Equation 6: the mean size grows by the missing rate, less the final size over the length.",
        f"By equation 6, with its end term, it is {s:.2f} + {m:.2f} - {w}/20 = {answer:.2f}.",
        [
            Slip("end term left out", s + m, "That is the limit. A finite string has an end term."),
            Slip("end term added", s + m + w / 20, "The end term is taken away."),
            Slip("slope given", m - w / 20, "That is the growth. Add it to the mean size."),
        ],
    )


def rate_from_slope(dice: SeededRandom) -> Exercise:
    window, step = 100 * dice.between(2, 30), dice.pick((20, 25, 50))
    size, rate = dice.between(120, 600) / 10, dice.between(2, 12) / 500
    rise = step * rate
    return in_words(
        f"On a very long run, the mean size of a working set is {size:.2f} pages with a window of "
        f"{window}, and {size + rise:.2f} with a window of {window + step}.",
        "What is the missing rate, on average, at windows between those two?",
        rate,
        "Equation 6: on a long run, the missing rate is the slope of the mean size.",
        f"The missing rate is the slope: {rise:.2f}/{step} = {rate:.3f}.",
        [
            Slip("not divided", rise, f"That is the rise over {step} steps. Divide by {step}."),
            Slip("ratio for slope", size / window, "That is size over window. Use the slope."),
        ],
    )


def estimate_of_lru(dice: SeededRandom) -> Exercise:
    program, frames = Program(spaced(dice.string(20, 7))), dice.between(3, 4)
    require(program.value(f"s(T=7) >= {frames}"))
    window = program.value(f"least_window(k={frames})")
    rows = [(T, program.value(f"s(T={T})"), program.value(f"m(T={T})")) for T in range(2, 8)]
    rates = {T: m for T, _, m in rows}
    require(rates[window] not in (rates[frames], rates[window - 1]))
    sizes, missing = (join_words([f"{row[column]:.2f}" for row in rows]) for column in (1, 2))
    measured = program.value(f"fault_rate(policy=lru, frames={frames})")
    return in_words(
        f"With windows of 2 to 7, a program's working set has mean sizes of {sizes}. "
        f"Its missing rates are {missing}.",
        f"What fault rate does the paper's method estimate for LRU in {frames} frames?",
        rates[window],
        f"Find the least window whose mean size reaches {frames}, and read its missing rate.",
        f"The mean size first reaches {frames} at a window of {window}, where the missing rate is "
        f"{rates[window]:.2f}. It is an estimate: LRU's real rate here is {measured:.2f}.",
        [
            Slip("frames for window", rates[frames], "A window counts references, not frames."),
            Slip(TOO_SHORT, rates[window - 1], f"There the mean size is still under {frames}."),
        ],
        [Table(("T", "s(T)", "m(T)"), rows)],
    )
