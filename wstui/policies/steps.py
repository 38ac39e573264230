"""One column of the textbooks' frames-by-time table: memory just after a reference.

`take_step(runner)` makes the next reference, and asks the policy for all that can be shown of it.
"""

import json
from collections.abc import Mapping, Sequence
from dataclasses import dataclass

from wstui.model.trace import Page
from wstui.policies.base import Event, Frame, short_name
from wstui.policies.builtin.adaptive import Controller
from wstui.policies.builtin.hand import ClockPolicy, Visit
from wstui.policies.builtin.working_set import UseBit
from wstui.policies.errors import ContractError, is_built_in
from wstui.policies.info import defines
from wstui.policies.parameters import AT_FAULTS
from wstui.policies.runner import Runner
from wstui.policies.totals import Totals
from wstui.util.text import printable

STACK_BOTTOM = "stack bottom"
_LONGEST_NOTE = 80
_LONGEST_REASON = 300


@dataclass(frozen=True)
class PolicyStep:
    """Memory after reference t, and after any tick that followed it."""

    t: int
    page: Page
    write: bool
    fault: bool
    evicted: tuple[Page, ...]
    # The pages that this reference sent to the disk, whether they were evicted or only cleaned.
    written_back: tuple[Page, ...]
    ticked: bool
    # The page in each frame, up to the last that is occupied.
    slots: tuple[Page | None, ...]
    # The same pages, starting with the one that would be given up first.
    held: tuple[Page, ...]
    dirty: frozenset[Page]
    # The pages whose use bits are set, and the frame under the hand, if the policy shows them.
    bits: frozenset[Page] | None
    hand: int | None
    # The frames that a clock's hand passed on its way to this reference's victim, and then that.
    visits: tuple[Visit, ...]
    # The victims that would have been as right, the one that was taken included.
    tied: tuple[Page, ...]
    # What the policy says of each page, of this reference, and of itself.
    notes: Mapping[Page, str]
    reason: str
    details: Mapping[str, object]
    totals: Totals
    # A controller's T or frames, and the fault rate of its latest whole interval.
    allowance: int | None = None
    rate: float | None = None
    # The pages that the last reading of the use bits found used.
    reading: frozenset[Page] | None = None

    def record(self, labels: Sequence[str]) -> dict[str, object]:
        """The step as `faults --steps` gives it in JSON. Lists by frame are in frame order."""

        def by_frame(pages: frozenset[Page]) -> list[int | None]:
            return [None if page is None else int(page in pages) for page in self.slots]

        record: dict[str, object] = {
            "t": self.t,
            "page": labels[self.page],
            "write": self.write,
            "fault": self.fault,
            "evicted": [labels[page] for page in self.evicted],
            "written_back": [labels[page] for page in self.written_back],
            "frames": [None if page is None else labels[page] for page in self.slots],
            "dirty": by_frame(self.dirty),
            "notes": [None if page is None else self.notes[page] for page in self.slots],
            "reason": self.reason,
        }
        if self.bits is not None:
            record["bits"] = by_frame(self.bits)
        if self.hand is not None:
            record["hand"] = self.hand
        if "period" in self.totals.policy.takes:
            record["tick"] = self.ticked
        return record | {name: value for name, value in self.details.items() if name not in record}


def take_step(runner: Runner) -> PolicyStep:
    """Make the next reference, which must not be part of the history."""
    faults_before = runner.faults
    written: list[Frame] = []
    runner.disk.log = written
    clock = runner.policy if isinstance(runner.policy, ClockPolicy) else None
    if clock:
        clock.visits = []
    runner.advance(runner.t + 1)
    with runner.blaming_policy():
        step = _read_step(runner, runner.faults > faults_before, written)
    runner.disk.log = None
    if clock:
        clock.visits = None
    return step


def _read_step(runner: Runner, fault: bool, written: list[Frame]) -> PolicyStep:
    policy = runner.policy
    frames = tuple(runner.frames)
    page = int(runner.trace.references[runner.t - 1])
    emptied = runner.evicted if runner.evicted_at == runner.t else {}
    page_in = runner.page_in | emptied
    # A page that was dropped just before its own reference faults, but it has not left.
    evicted = tuple(frame for frame in emptied if emptied[frame] != page)
    replaced = bool(runner.capacity and evicted)
    tied = _tied(runner, evicted[0], runner.frame_of[page]) if replaced else ()
    held = tuple(page_in[frame] for frame in _eviction_order(runner))
    reason = policy.narrate(Event(runner.frame_of[page], fault, evicted, tied))

    ticked = bool(runner.period) and runner.t % runner.period == 0
    if runner.settings.period == AT_FAULTS and "period" in runner.info.takes:
        ticked = replaced
    bits = frozenset(page_in[frame] for frame in frames if frame.referenced)
    return PolicyStep(
        t=runner.t,
        page=page,
        write=runner.trace.writes is not None and bool(runner.trace.writes[runner.t - 1]),
        fault=fault,
        evicted=tuple(page_in[frame] for frame in evicted),
        written_back=tuple(page_in[frame] for frame in written),
        ticked=ticked,
        slots=_slots(runner),
        held=held,
        dirty=frozenset(page_in[frame] for frame in frames if frame.dirty),
        bits=bits if runner.info.shows_use_bits else None,
        hand=_hand(runner),
        visits=_visits(policy, evicted[0]) if replaced and isinstance(policy, ClockPolicy) else (),
        tied=tuple(page_in[frame] for frame in tied),
        notes=_notes(runner, held),
        reason=printable(str(reason)[:_LONGEST_REASON]) + _afterwards(runner, written, ticked),
        details=_details(runner),
        totals=runner.totals(),
        allowance=policy.allowance if isinstance(policy, Controller) else None,
        rate=policy.rate if isinstance(policy, Controller) else None,
        reading=frozenset(map(page_in.__getitem__, policy.reading))
        if isinstance(policy, UseBit)
        else None,
    )


def _afterwards(runner: Runner, written: Sequence[Frame], ticked: bool) -> str:
    """What the runner adds to a policy's own sentence."""
    words = ""
    if len(written) == 1:
        words += f" Page {short_name(written[0])} is written back."
    elif written:
        words += f" {len(written):,} dirty pages are written back."
    if ticked and runner.period:
        words += " Then comes a tick."
    return words


def _visits(clock: ClockPolicy, victim: Frame) -> tuple[Visit, ...]:
    passed = clock.visits or []
    earlier = [visit.after for visit in passed if visit.number == victim.number]
    state = earlier[-1] if earlier else clock.under_hand.before
    return (*passed, Visit(victim.number, state, state, ""))


def _slots(runner: Runner) -> tuple[Page | None, ...]:
    if runner.capacity:
        return tuple(runner.page_in[frame] for frame in runner.frames)
    slots: list[Page | None] = [None] * (max(runner.rows.of.values()) + 1)
    for page, row in runner.rows.of.items():
        slots[row] = page
    return tuple(slots)


def _tied(runner: Runner, victim: Frame, loaded: Frame) -> tuple[Frame, ...]:
    if not defines(type(runner.policy), "is_tied"):
        return ()
    others = (frame for frame in runner.frames if frame is not loaded)
    tied = [victim, *(frame for frame in others if runner.policy.is_tied(frame, victim))]
    return tuple(sorted(tied, key=lambda frame: frame.loaded))


def _eviction_order(runner: Runner) -> list[Frame]:
    order = list(runner.policy.eviction_order(tuple(runner.frames)))
    if len(order) != len(runner.frames) or set(order) != runner.page_in.keys():
        raise ContractError("eviction_order", "eviction_order() must return each frame once")
    return order


def _hand(runner: Runner) -> int | None:
    if not runner.info.shows_hand:
        return None
    hand = getattr(runner.policy, "hand", None)
    if isinstance(hand, Frame):
        return hand.number
    return hand if isinstance(hand, int) else None


def _notes(runner: Runner, held: Sequence[Page]) -> dict[Page, str]:
    """A policy that has an order but no `describe` gets each page's place in its stack."""
    policy = runner.policy
    if defines(type(policy), "describe") or not defines(type(policy), "eviction_order"):
        return {page: _note(policy.describe(runner.frame_of[page])) for page in held}
    notes = {page: f"stack {place}" for place, page in enumerate(reversed(held), 1)}
    notes[held[0]] = STACK_BOTTOM
    notes[held[-1]] = "stack top"
    return notes


def _note(description: object) -> str:
    return "" if description is None else printable(str(description)[:_LONGEST_NOTE])


def _details(runner: Runner) -> dict[str, object]:
    details = runner.policy.details(tuple(runner.frames))
    if is_built_in(type(runner.policy)):
        return details
    # This makes a copy, and fails here, where it can be blamed, on what JSON cannot hold.
    return dict(json.loads(json.dumps(details, allow_nan=False)))
