"""Localities, whether the working set matches them, and the addresses behind the pages."""

from dataclasses import replace

from wstui.course.quantities.query import Coaching, Quantity, Subject
from wstui.course.quantities.windows import working_set
from wstui.course.question import Slip
from wstui.course.values import Pages
from wstui.model.correctness import correct, correct_counts, residences
from wstui.model.trace import Residence
from wstui.model.windows import window_steps
from wstui.util.errors import InputError
from wstui.views.sizes.address import shown_addresses, shown_page_size
from wstui.views.step import describe


def _stay(it: Subject) -> Residence:
    if not it.trace.path:
        raise InputError("this string marks no localities")
    return residences(it.trace, it.t, it.t)[0]


def _locality(it: Subject) -> Pages:
    return it.labels(_stay(it).locality.pages)


def _correct(it: Subject) -> bool:
    return _locality(it) == working_set(it)


def _coach_correct(it: Subject) -> Coaching:
    return Coaching(
        ("Correct means all of the current locality, and nothing else.",),
        describe.verdict(it.gap_index, it.gap_index.step(it.t, it.window)).text,
    )


def _counts(it: Subject, windows: tuple[int, ...]) -> list[int]:
    _stay(it)
    return it.cache.get("Measuring correctness", correct_counts, it.gap_index, windows)


def _correct_count(it: Subject) -> int:
    if "t" not in it.given:
        return _counts(it, (it.window,))[0]
    _stay(it)
    marks = correct(it.gap_index, 1, it.t, it.window)
    return 0 if marks is None else int(marks.sum())


def _best_windows(it: Subject) -> tuple[int, ...]:
    """Among those that + and - reach."""
    windows = window_steps(len(it.trace))
    counts = _counts(it, windows)
    return tuple(window for window, n in zip(windows, counts, strict=True) if n == max(counts))


def _page_size(it: Subject) -> int:
    return it.whole("page_size", shown_page_size(replace(it.scene, source=it.source), it.cache))


def _addresses(it: Subject) -> tuple[int, ...]:
    return shown_addresses(replace(it.scene, source=it.source), it.cache)


def _pages_used(it: Subject) -> int:
    size = _page_size(it)
    return len({address // size for address in _addresses(it)})


def _address(it: Subject) -> int:
    """The one that the Sizes view shows, which is made up for a string that has only pages."""
    shown = it.scene.sizes
    if "address" in it.given or (shown.address is not None and "t" not in it.given):
        return it.whole("address", shown.address, least=0)
    addresses = _addresses(it)
    if it.t > len(addresses):
        raise InputError(f"no address is known for t={it.t}")
    return addresses[it.t - 1]


def _split(it: Subject) -> tuple[int, int]:
    return divmod(_address(it), _page_size(it))


def _coach_split(it: Subject, *slips: Slip) -> Coaching:
    address, size, (page, offset) = _address(it), _page_size(it), _split(it)
    return Coaching(
        (f"Divide {address} by {size}. The quotient is the page; the remainder is the offset.",),
        f"{address} = {page} × {size} + {offset}: page {page}, offset {offset}.",
        slips,
    )


def _coach_page(it: Subject) -> Coaching:
    page, offset = _split(it)
    return _coach_split(
        it,
        Slip("counting from 1", page + 1, "Pages are numbered from 0, so round down."),
        Slip("page and offset swapped", offset, "That is the offset within the page."),
    )


def _coach_offset(it: Subject) -> Coaching:
    swapped = Slip("page and offset swapped", _split(it)[0], "That is the page's number.")
    return _coach_split(it, swapped)


QUANTITIES = {
    "locality": Quantity("source t", _locality),
    "locality_name": Quantity("source t", lambda it: _stay(it).locality.name),
    "residence": Quantity("source t", lambda it: _stay(it).last - _stay(it).first + 1),
    "correct": Quantity("source t T", _correct, _coach_correct),
    "correct_count": Quantity("source t T", _correct_count),
    "correct_share": Quantity(
        "source t T", lambda it: _correct_count(it) / it.whole("t", len(it.trace))
    ),
    "best_window": Quantity(
        "source", lambda it: _best_windows(it)[0], lambda it: Coaching(also=_best_windows(it)[1:])
    ),
    "page_size": Quantity("source", _page_size),
    "pages_used": Quantity("source page_size", _pages_used),
    "address": Quantity("source t", _address),
    "page_number": Quantity("source t address page_size", lambda it: _split(it)[0], _coach_page),
    "offset": Quantity("source t address page_size", lambda it: _split(it)[1], _coach_offset),
}
