"""Why each policy did what it did, in one sentence."""

from collections.abc import Sequence
from dataclasses import dataclass

from wstui.model.gaps import NEVER
from wstui.model.trace import Page
from wstui.policies.base import State
from wstui.policies.settings import PolicySettings
from wstui.util.text import count, join_words, printable

_LONGEST_LABEL = 16


@dataclass(frozen=True)
class Event:
    """One reference, with the policy on either side of it."""

    page: Page
    fault: bool
    evicted: tuple[Page, ...]
    before: State
    after: State
    settings: PolicySettings
    labels: Sequence[str]

    def name(self, page: Page) -> str:
        label = printable(self.labels[page])
        return label if len(label) <= _LONGEST_LABEL else f"{label[:7]}...{label[-6:]}"

    @property
    def opening(self) -> str:
        return f"Page {self.name(self.page)} {'faults' if self.fault else 'is a hit'}"

    @property
    def leavers(self) -> str:
        """'page 1 leaves', 'pages 1 and 3 leave', or only how many if naming them takes long."""
        if len(self.evicted) == 1:
            return f"page {self.name(self.evicted[0])} leaves"
        names = join_words([self.name(page) for page in self.evicted[:9]])
        return f"pages {names} leave" if len(names) < 20 else f"{len(self.evicted):,} pages leave"

    @property
    def replaces(self) -> str:
        return f"{self.opening} and replaces page {self.name(self.evicted[0])}"

    @property
    def victim_time(self) -> int:
        return self.before.held[self.evicted[0]]

    @property
    def tied(self) -> tuple[Page, ...]:
        """Under OPT, every page that would have been as good a victim, the one taken included."""
        if not self.evicted:
            return ()
        furthest = self.victim_time
        return tuple(page for page, due in self.before.held.items() if due == furthest)


def _at(time: int) -> str:
    return f"at t={time}" if time > 0 else "before t=1"


def _no_victim(event: Event, on_hit: str) -> str:
    return event.opening + (" and takes an empty frame." if event.fault else f", which {on_hit}.")


def plain(event: Event) -> str:
    """What happened, for a policy that has no sentence of its own to say why."""
    return event.opening + (f", and {event.leavers}." if event.evicted else ".")


def lru(event: Event) -> str:
    if not event.evicted:
        return _no_victim(event, "makes it the most recently used")
    return f"{event.replaces}, the least recently used ({_at(event.victim_time)})."


def fifo(event: Event) -> str:
    if not event.evicted:
        return _no_victim(event, "does not change its place in the queue")
    return f"{event.replaces}, the one loaded earliest ({_at(event.victim_time)})."


def clock(event: Event) -> str:
    if not event.evicted:
        return _no_victim(event, "sets its use bit and leaves the hand where it is")
    if event.before.held[event.evicted[0]]:
        return f"{event.replaces}: every use bit was set, so the hand went right round."
    passed = list(event.before.held).index(event.evicted[0])
    if not passed:
        return f"{event.replaces}, which was under the hand with its use bit clear."
    return f"{event.replaces}, the first with a clear bit; the hand cleared {passed:,} on its way."


def opt(event: Event) -> str:
    if not event.evicted:
        due = event.after.held[event.page]
        again = "is its last use" if due == NEVER else f"moves its next use on to t={due}"
        return _no_victim(event, again)
    if event.victim_time != NEVER:
        return f"{event.replaces}, whose next use (t={event.victim_time}) is furthest away."
    if len(event.tied) == 1:
        return f"{event.replaces}, which is never used again."
    return f"{event.replaces}, loaded earliest of the {len(event.tied):,} never used again."


def ws(event: Event) -> str:
    if not event.evicted:
        return f"{event.opening}, as it was {'not ' if event.fault else ''}in the window."
    return (
        f"{event.opening}; {event.leavers}, unused for {count(event.settings.window, 'reference')}."
    )


def vmin(event: Event) -> str:
    if not event.evicted:
        return f"{event.opening}, as it was {'not ' if event.fault else ''}kept for this use."
    if event.victim_time == NEVER:
        return f"{event.opening}; {event.leavers}, as it is never used again."
    wait, window = event.victim_time - event.before.t, event.settings.window
    return f"{event.opening}; {event.leavers}, as its uses are {wait:,} apart, over T={window}."


def use_bit(event: Event) -> str:
    if event.evicted:
        return f"{event.opening}; {event.leavers}, found unused when the bits were read."
    if event.fault and event.page in event.before.held:
        return f"{event.opening}, as the reading just now found its bit clear and dropped it."
    closing = "; then all the bits are read and reset" if event.after.ends_interval else ""
    return f"{event.opening} and its use bit is set{closing}."


def pff(event: Event) -> str:
    last, window = event.before.last_fault, event.settings.window
    if not event.fault:
        return f"{event.opening}, and only a fault changes what is held."
    if last is None:
        return f"{event.opening} and is added: there is no earlier fault to measure from."
    wait = event.after.t - last
    timing = f"{event.opening} {wait:,} after the last fault"
    if wait <= window:
        return f"{timing}, within T={window}, so it is added and nothing leaves."
    if not event.evicted:
        return f"{timing}, over T={window}, but every page has been used since."
    return f"{timing}, over T={window}, so {event.leavers}, unused since."


def adaptive_window(event: Event) -> str:
    return _controller(event, f"T is now {event.after.allowance}", "now outside the window")


def adaptive_lru(event: Event) -> str:
    frames = count(event.after.allowance or 0, "frame")
    return _controller(event, f"the program gets {frames}", "being least recently used")


def _controller(event: Event, change: str, why_leaving: str) -> str:
    what = f"{event.opening} and {event.leavers}" if event.evicted else event.opening
    rate = event.before.rate
    if rate is None or not event.before.ends_interval:
        return f"{what}, {why_leaving}." if event.evicted else f"{what}, and no page leaves."
    if event.settings.m2 <= rate <= event.settings.m1:
        return f"{what}; the rate was {rate:.3g}, within the band, so nothing is adjusted."
    side = "above m1" if rate > event.settings.m1 else "below m2"
    if event.before.allowance == event.after.allowance:
        return f"{what}; the rate was {rate:.3g}, {side}, but 1 is the least allowed."
    return f"{what}; the rate was {rate:.3g}, {side}, so {change}."
