"""What a replacement policy knows of its pages: which are dirty, their counters, and the hand."""

from wstui.course.quantities.policies import TAKES, asked_policy, current_step
from wstui.course.quantities.query import Coaching, Quantity, Query
from wstui.course.question import Slip
from wstui.course.values import Pages
from wstui.util.errors import InputError
from wstui.util.text import count

_OF_A_PAGE = f"{TAKES} page"


def _lacks(query: Query, what: str) -> InputError:
    return InputError(f"{asked_policy(query).name} has no {what}")


def _frame(query: Query) -> int:
    """The index of the frame that holds the query's page."""
    slots = current_step(query).slots
    if query.page not in slots:
        raise InputError(f"page {query.label} is not in memory at t={query.t}")
    return slots.index(query.page)


def _detail(query: Query, name: str) -> str:
    """The page's entry in one of the lists that a policy gives in `details`."""
    by_frame = current_step(query).details.get(name)
    if not isinstance(by_frame, list | tuple):
        raise _lacks(query, name)
    return str(by_frame[_frame(query)])


def _hand(query: Query) -> int:
    hand = current_step(query).hand
    if hand is None:
        raise _lacks(query, "hand")
    return hand


def _hand_page(query: Query) -> Pages:
    hand = _hand(query)
    under = current_step(query).slots[hand : hand + 1]
    return query.labels(page for page in under if page is not None)


def _use_and_dirty_bits(query: Query) -> tuple[int, int]:
    step = current_step(query)
    if step.bits is None:
        raise _lacks(query, "use bits")
    _frame(query)  # refuses a page that is not in memory
    return int(query.page in step.bits), int(query.page in step.dirty)


def _nru_class(query: Query) -> int:
    used, dirty = _use_and_dirty_bits(query)
    return 2 * used + dirty


def _coach_nru_class(query: Query) -> Coaching:
    used, dirty = _use_and_dirty_bits(query)
    swapped = "You counted M twice. It is R that counts twice, as recent use matters more."
    return Coaching(
        ("The class is 2 times R, plus M.", f"Page {query.label} has R={used} and M={dirty}."),
        f"With R={used} and M={dirty}, page {query.label} is in class {_nru_class(query)}.",
        (Slip("R and M swapped", 2 * dirty + used, swapped),),
    )


def _coach_write_backs(query: Query) -> Coaching:
    step = current_step(query)
    write_backs = step.totals.write_backs
    still_dirty = "A dirty page that is still in memory has not been written back yet."
    slips = [Slip("dirty pages still in memory", write_backs + len(step.dirty), still_dirty)]
    if query.trace.writes is not None:
        writes = int(query.trace.writes[: query.t].sum())
        reply = "You counted the writes. A write only makes its page dirty."
        slips.append(Slip("writes instead of write-backs", writes, reply))
    if step.totals.replacements is not None:
        reply = "You counted every page that left. A clean page leaves without being written."
        slips.append(Slip("clean pages written back", step.totals.replacements, reply))
    return Coaching(
        ("A write makes a page dirty, and a dirty page is written back before it leaves.",),
        f"That makes {count(write_backs, 'write-back')}.",
        tuple(slips),
    )


QUANTITIES = {
    "write_backs": Quantity(
        TAKES, lambda query: current_step(query).totals.write_backs, _coach_write_backs
    ),
    "written_back": Quantity(TAKES, lambda query: query.labels(current_step(query).written_back)),
    "dirty": Quantity(TAKES, lambda query: query.labels(current_step(query).dirty)),
    "frame": Quantity(_OF_A_PAGE, lambda query: _frame(query) + 1),
    "hand": Quantity(TAKES, lambda query: _hand(query) + 1),
    "hand_page": Quantity(TAKES, _hand_page),
    "nru_class": Quantity(_OF_A_PAGE, _nru_class, _coach_nru_class),
    "counter": Quantity(_OF_A_PAGE, lambda query: int(_detail(query, "counters"), 2)),
    "counter_bits": Quantity(_OF_A_PAGE, lambda query: _detail(query, "counters")),
    "stamp": Quantity(_OF_A_PAGE, lambda query: int(_detail(query, "stamps"))),
    "stamp_age": Quantity(_OF_A_PAGE, lambda query: query.t - int(_detail(query, "stamps"))),
}
