"""What a policy is. To write one, subclass `Policy` and say which frame to give up:

    class Oldest(Policy):
        def victim(self, frames):
            return min(frames, key=lambda frame: frame.loaded)

The runner keeps the time, the frames and the totals, so a policy cannot get them wrong. Every
other method is optional. docs/writing-a-policy.md goes through them with examples.
"""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from typing import ClassVar

from wstui.util.text import join_words, printable

_LONGEST_NAME = 16
_LONGEST_LIST = 20


class Disk:
    """Counts the pages that are written back to it."""

    def __init__(self) -> None:
        self.write_backs = 0
        # While a step is being recorded, the frames that it has written back.
        self.log: list[Frame] | None = None


class Frame:
    """A frame of memory with a page in it. Each load makes a new Frame."""

    # The time of the page's next use. Only a policy that sets `sees_future` has it.
    next_use: int

    def __init__(self, page: str, number: int, t: int, disk: Disk) -> None:
        # The times at which the page was loaded and last used, and its uses since it was loaded.
        self.loaded = t
        self.last_used = t
        self.uses = 0
        # The use bit R. Every reference sets it, and a policy may clear it.
        self.referenced = False
        self._page = page
        self._number = number
        self._dirty = False
        self._disk = disk

    @property
    def page(self) -> str:
        """The name of the page, as the trace has it."""
        return self._page

    @property
    def number(self) -> int:
        """Which frame this is, counting from 0."""
        return self._number

    @property
    def dirty(self) -> bool:
        """The modified bit M: the page has been written to, and the disk does not have it yet."""
        return self._dirty

    def write_back(self) -> None:
        """Copy a dirty page to the disk, which makes it clean. It counts as one write-back."""
        if self._dirty:
            self._dirty = False
            self._disk.write_backs += 1
            if self._disk.log is not None:
                self._disk.log.append(self)

    def __repr__(self) -> str:
        return f"<Frame {self.number}, holding page {self.page}>"


@dataclass(frozen=True)
class Event:
    """What one reference did, with phrases from which `Policy.narrate` can make a sentence."""

    frame: Frame
    fault: bool
    evicted: tuple[Frame, ...]
    # Every frame that would have been as right a victim, the one that was taken included.
    tied: tuple[Frame, ...] = ()

    @property
    def opening(self) -> str:
        """'Page 3 faults' or 'Page 3 is a hit'."""
        return f"Page {short_name(self.frame)} {'faults' if self.fault else 'is a hit'}"

    @property
    def replacement(self) -> str:
        """'Page 3 faults and replaces page 7'."""
        return f"{self.opening} and replaces page {short_name(self.evicted[0])}"

    @property
    def leaving(self) -> str:
        """'page 1 leaves' or 'pages 1 and 3 leave', or only how many if there are many."""
        if len(self.evicted) == 1:
            return f"page {short_name(self.evicted[0])} leaves"
        names = join_words([short_name(frame) for frame in self.evicted[:_LONGEST_LIST]])
        if len(names) < _LONGEST_LIST:
            return f"pages {names} leave"
        return f"{len(self.evicted):,} pages leave"


class Policy:
    """Decides which of one program's pages stay in memory.

    Define `victim` for a fixed number of frames, or `release` for variable space. The runner makes
    a new instance for each run. `frames` is always in frame order, and cannot be changed.
    """

    # What users type for it, and what tables call it. Its docstring's first line is its rule.
    name: ClassVar[str] = ""
    title: ClassVar[str] = ""
    # Whether tables mark the pages whose use bit is set.
    shows_use_bits: ClassVar[bool] = False
    # Whether tables mark the frame whose number is in `self.hand`.
    shows_hand: ClassVar[bool] = False
    # Whether printed tables have what `describe` says at every step. The app always shows it.
    prints_notes: ClassVar[bool] = True
    # Whether each frame has `next_use`. No real system can know it.
    sees_future: ClassVar[bool] = False

    # The time of the reference being made, from 1. It is 0 or less during a history.
    t: int = 0
    # How many frames there are. It is 0 when space is variable.
    capacity: int = 0

    # The rule

    def victim(self, frames: Sequence[Frame]) -> Frame:
        """Called at a fault when every frame is full. Returns the one of `frames` to empty."""
        raise NotImplementedError

    def release(self, frames: Sequence[Frame]) -> Iterable[Frame]:
        """Called after every reference. Returns those of `frames` that are to be given up.

        The page that has just been used is held for its own reference, and leaves after it.
        """
        raise NotImplementedError

    def release_before(self, frames: Sequence[Frame]) -> Iterable[Frame]:
        """Like `release`, but called just before each reference."""
        return ()

    def on_load(self, frame: Frame) -> None:
        """Called when a page has been loaded, once the frame shows this reference."""

    def on_hit(self, frame: Frame) -> None:
        """Called when the page was in memory, once the frame shows this reference."""

    def on_tick(self, frames: Sequence[Frame]) -> None:
        """Called after every `--period` references."""

    # What is shown. These must not change the policy, and are called after the reference.

    def describe(self, frame: Frame) -> str:
        """A few characters to show beside the frame."""
        return ""

    def explain(self, victim: Frame) -> str:
        """Why this was the victim, to follow 'Page 3 faults and replaces page 7, '."""
        return ""

    def explain_hit(self, frame: Frame) -> str:
        """What a hit does, to follow 'Page 3 is a hit, '."""
        return ""

    def narrate(self, event: Event) -> str:
        """The whole sentence about a reference. By default it is made from the two above."""
        if not self.capacity:
            return _sentence(event.opening, f"and {event.leaving}" if event.evicted else "")
        if not event.fault:
            return _sentence(event.opening, self.explain_hit(event.frame))
        if not event.evicted:
            return f"{event.opening} and takes an empty frame."
        return _sentence(event.replacement, self.explain(event.evicted[0]))

    def eviction_order(self, frames: Sequence[Frame]) -> Iterable[Frame]:
        """All of `frames`, starting with the one that would be given up first."""
        return sorted(frames, key=lambda frame: frame.loaded)

    def is_tied(self, frame: Frame, victim: Frame) -> bool:
        """Whether `frame` would have been as right a choice as `victim` was."""
        return False

    def details(self, frames: Sequence[Frame]) -> dict[str, object]:
        """Anything more that each step's JSON should have, by name."""
        return {}


def at_time(t: int) -> str:
    """'at t=5', for sentences."""
    return f"at t={t}" if t > 0 else "before t=1"


def stamped(what: str, t: int) -> str:
    """'used at 5', for `describe`."""
    return f"{what} at {t}" if t > 0 else "from history"


def short_name(frame: Frame) -> str:
    name = printable(frame.page)
    return name if len(name) <= _LONGEST_NAME else f"{name[:7]}...{name[-6:]}"


def _sentence(opening: str, clause: object) -> str:
    return f"{opening}, {str(clause).removesuffix('.')}." if clause else f"{opening}."
