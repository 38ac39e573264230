"""Practice questions on how memory is laid out: an array over pages, and frames among processes."""

from collections.abc import Sequence

from wstui.course.practice.exercise import (
    Exercise,
    SampleString,
    listed,
    require,
    spaced,
    word_problem,
)
from wstui.course.practice.seeded_random import SeededRandom
from wstui.course.question import Slip
from wstui.state.queries.policies import changed, whole_run
from wstui.util.text import count


def array_problem(
    rows: int, columns: int, per_page: int, frames: int, by_columns: bool
) -> Exercise:
    """A page must hold whole rows, and the frames must be fewer than the array's pages."""
    cells = [(row, column) for row in range(rows) for column in range(columns)]
    if by_columns:
        cells.sort(key=lambda cell: cell[1])
    sample = SampleString(spaced((row * columns + column) // per_page for row, column in cells))
    faults = whole_run(changed(sample.scene, frames=frames), sample.cache, "lru").faults
    pages = len(cells) // per_page
    size = f"The array fills {rows} × {columns} ÷ {per_page} = {pages} pages."
    if by_columns:
        order = "column by column: all of the first column, then all of the second"
        step = "One column runs through all of the pages. Is the first still there for the next?"
        why = (
            f"Each column runs through all of them, and they do not fit, so every page faults "
            f"again for each column: {pages} × {columns} = {faults:,} faults."
        )
    else:
        order = "row by row: all of the first row, then all of the second"
        step = "The program finishes with each page before it starts on the next."
        why = (
            f"The program finishes each page before it starts the next, so it has {faults} faults."
        )
    return word_problem(
        f"An array of {rows} rows and {columns} columns is stored row by row, from the start of a "
        f"page. A page holds {per_page} elements. The array has {count(frames, 'frame')} to "
        f"itself, empty at first, under LRU. A program uses each element once, going {order}, "
        "and so on.",
        "How many faults does the array cause?",
        faults,
        "Find how many pages the array fills, and in what order the program comes to them.",
        f"{size} {why}",
        [
            Slip("order ignored", pages, "That is the count for going row by row."),
            Slip("order ignored", pages * columns, "That is the count for going column by column."),
            Slip(
                "a fault for each element",
                len(cells),
                "That is one fault for each element, but the next is often on the same page.",
            ),
            Slip(
                "a page for each row",
                rows,
                f"That is the number of rows. A page holds {count(per_page // columns, 'row')}.",
            ),
        ],
        steps=(size, step),
    )


def array_faults(by_columns: bool, rng: SeededRandom) -> Exercise:
    columns = rng.pick((16, 20, 32, 50, 64))
    per_page = columns * rng.pick((1, 2, 4))
    rows = rng.pick((20, 24, 32, 40, 48, 64))
    return array_problem(rows, columns, per_page, rng.between(1, 4), by_columns)


def proportional_problem(frames: int, sizes: Sequence[int], index: int) -> Exercise:
    total = sum(sizes)
    size = sizes[index]
    shares = [each * frames // total for each in sizes]
    share = shares[index]
    return word_problem(
        f"{frames} frames are shared among processes of {listed(sizes)} "
        "pages, in proportion to their sizes. Each share is rounded down.",
        f"How many frames does the process of {size} pages get?",
        share,
        "Its share of the frames is the same as its share of all the pages.",
        f"The sizes add up to {total}, and {size} ÷ {total} × {frames} = "
        f"{size * frames / total:.2f}, which rounds down to {share}. The shares are "
        f"{listed(shares)}.",
        [
            Slip("rounded up", share + 1, "That is the share rounded up. Round it down."),
            Slip("equal shares", frames // len(sizes), "That is an equal share for each process."),
            Slip("size for share", size, "That is the size of the process. Not all of it fits."),
        ],
        steps=(
            f"The processes have {total} pages in all.",
            f"This one has {size}/{total} of the pages, so it gets that part of {frames} frames.",
        ),
    )


def proportional_share(rng: SeededRandom) -> Exercise:
    sizes = rng.shuffled(range(10, 150))[: rng.between(2, 4)]
    frames = rng.between(30, 120)
    index = rng.between(0, len(sizes) - 1)
    share, left_over = divmod(sizes[index] * frames, sum(sizes))
    require(frames < sum(sizes), share > 1, left_over, abs(share - frames // len(sizes)) > 1)
    return proportional_problem(frames, sizes, index)


def equal_share(rng: SeededRandom) -> Exercise:
    processes = rng.between(3, 9)
    frames = rng.pick((64, 96, 100, 128, 200, 256))
    kept = rng.between(10, 35)
    share, left_over = divmod(frames - kept, processes)
    require(left_over)
    return word_problem(
        f"Memory has {frames} frames, and the operating system keeps {kept} for itself. The rest "
        f"are shared equally among {processes} processes. Frames that are left over stay free.",
        "How many frames does each process get?",
        share,
        "Take away the system's frames, divide, and round down.",
        f"{frames - kept} frames ÷ {processes} is {share} each, with {left_over} left over.",
        [
            Slip("system forgotten", frames // processes, "That shares out the system's too."),
            Slip("rounded up", share + 1, "That is the share rounded up, and needs too many."),
            Slip("remainder for share", left_over, "That is how many are left over."),
        ],
        steps=(f"The processes have {frames} - {kept} = {frames - kept} frames to share.",),
    )
