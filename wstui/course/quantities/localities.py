"""Localities, whether the working set matches them, and the addresses behind the pages."""

from dataclasses import replace

from wstui.course.quantities.query import Coaching, Quantity, Query
from wstui.course.quantities.windows import working_set
from wstui.course.question import Slip
from wstui.course.values import Pages
from wstui.model.correctness import correct, correct_counts, residences
from wstui.model.trace import Residence
from wstui.model.windows import window_steps
from wstui.util.errors import InputError
from wstui.views.sizes.address import shown_addresses, shown_page_size
from wstui.views.step import describe


def _require_localities(query: Query) -> None:
    if not query.trace.path:
        raise InputError("this string marks no localities")


def _residence(query: Query) -> Residence:
    """The stay in one locality that t falls in."""
    _require_localities(query)
    return residences(query.trace, query.t, query.t)[0]


def _residence_time(query: Query) -> int:
    residence = _residence(query)
    return residence.last - residence.first + 1


def _locality(query: Query) -> Pages:
    return query.labels(_residence(query).locality.pages)


def _correct(query: Query) -> bool:
    return _locality(query) == working_set(query)


def _coach_correct(query: Query) -> Coaching:
    return Coaching(
        ("Correct means all of the current locality, and nothing else.",),
        describe.verdict(query.gap_index, query.gap_index.step(query.t, query.window)).text,
    )


def _correct_counts(query: Query, windows: tuple[int, ...]) -> list[int]:
    _require_localities(query)
    return query.cache.get("Measuring correctness", correct_counts, query.gap_index, windows)


def _correct_count(query: Query) -> int:
    if "t" not in query.given:
        return _correct_counts(query, (query.window,))[0]
    _require_localities(query)
    is_correct = correct(query.gap_index, 1, query.t, query.window)
    return 0 if is_correct is None else int(is_correct.sum())


def _best_windows(query: Query) -> tuple[int, ...]:
    """The windows that are correct most often, among those that the keys + and - reach."""
    windows = window_steps(len(query.trace))
    counts = _correct_counts(query, windows)
    best = max(counts)
    return tuple(window for window, times in zip(windows, counts, strict=True) if times == best)


def _page_size(query: Query) -> int:
    shown = shown_page_size(replace(query.scene, source=query.source), query.cache)
    return query.integer("page_size", shown)


def _addresses(query: Query) -> tuple[int, ...]:
    return shown_addresses(replace(query.scene, source=query.source), query.cache)


def _pages_used(query: Query) -> int:
    size = _page_size(query)
    return len({address // size for address in _addresses(query)})


def _address(query: Query) -> int:
    """The one that the Sizes view shows, which is made up for a string that has only pages."""
    shown = query.scene.sizes
    if "address" in query.given or (shown.address is not None and "t" not in query.given):
        return query.integer("address", shown.address, least=0)
    addresses = _addresses(query)
    if query.t > len(addresses):
        raise InputError(f"no address is known for t={query.t}")
    return addresses[query.t - 1]


def _page_and_offset(query: Query) -> tuple[int, int]:
    return divmod(_address(query), _page_size(query))


def _coach_address(query: Query, *slips: Slip) -> Coaching:
    address = _address(query)
    size = _page_size(query)
    page, offset = _page_and_offset(query)
    return Coaching(
        (f"Divide {address} by {size}. The quotient is the page; the remainder is the offset.",),
        f"{address} = {page} × {size} + {offset}: page {page}, offset {offset}.",
        slips,
    )


def _coach_page(query: Query) -> Coaching:
    page, offset = _page_and_offset(query)
    return _coach_address(
        query,
        Slip("counting from 1", page + 1, "Pages are numbered from 0, so round down."),
        Slip("page and offset swapped", offset, "That is the offset within the page."),
    )


def _coach_offset(query: Query) -> Coaching:
    page, _ = _page_and_offset(query)
    swapped = Slip("page and offset swapped", page, "That is the page's number.")
    return _coach_address(query, swapped)


QUANTITIES = {
    "locality": Quantity("source t", _locality),
    "locality_name": Quantity("source t", lambda query: _residence(query).locality.name),
    "residence": Quantity("source t", _residence_time),
    "correct": Quantity("source t T", _correct, _coach_correct),
    "correct_count": Quantity("source t T", _correct_count),
    "correct_share": Quantity(
        "source t T", lambda query: _correct_count(query) / query.integer("t", len(query.trace))
    ),
    "best_window": Quantity(
        "source",
        lambda query: _best_windows(query)[0],
        lambda query: Coaching(also_right=_best_windows(query)[1:]),
    ),
    "page_size": Quantity("source", _page_size),
    "pages_used": Quantity("source page_size", _pages_used),
    "address": Quantity("source t", _address),
    "page_number": Quantity(
        "source t address page_size", lambda query: _page_and_offset(query)[0], _coach_page
    ),
    "offset": Quantity(
        "source t address page_size", lambda query: _page_and_offset(query)[1], _coach_offset
    ),
}
