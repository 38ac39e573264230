"""Every policy for one program. Adding one takes a class and a row."""

from collections.abc import Callable
from dataclasses import dataclass

from wstui.policies import reasons
from wstui.policies.adaptive import AdaptiveLru, AdaptiveWindow
from wstui.policies.base import Policy
from wstui.policies.fixed import Clock, Fifo, Lru
from wstui.policies.optimal import Future, Opt, Vmin
from wstui.policies.settings import PolicySettings
from wstui.policies.variable import Pff, UseBit, WorkingSet
from wstui.util.errors import InputError
from wstui.util.text import join_words


@dataclass(frozen=True)
class Kind:
    """One row of the table."""

    name: str
    title: str
    # The fields of PolicySettings that it reads. The first, frames or window, is called its size.
    takes: tuple[str, ...]
    rule: str
    make: Callable[[PolicySettings, Future], Policy]
    explain: Callable[[reasons.Event], str] = reasons.plain
    # Where the number that it keeps for each page is a time: what happened then.
    remembers: str = ""

    @property
    def fixed_space(self) -> bool:
        return "frames" in self.takes

    @property
    def adaptive(self) -> bool:
        return "m1" in self.takes

    def only(self, settings: PolicySettings) -> PolicySettings:
        """The settings with the rest at their defaults, so that equal runs compare equal."""
        return PolicySettings(**{name: getattr(settings, name) for name in self.takes})


_ROWS = (
    Kind(
        "ws",
        "Working set",
        ("window",),
        "Holds the pages used in the last T references.",
        lambda settings, _: WorkingSet(settings.window),
        reasons.ws,
        "used",
    ),
    Kind(
        "use-bit",
        "Use bits",
        ("window",),
        "Reads and resets use bits every T; holds that reading and pages used since.",
        lambda settings, _: UseBit(settings.window),
        reasons.use_bit,
    ),
    Kind(
        "vmin",
        "VMIN",
        ("window",),
        "Keeps a page only if its next use is at most T references away.",
        lambda settings, future: Vmin(settings.window, future),
        reasons.vmin,
    ),
    Kind(
        "pff",
        "Page fault frequency",
        ("window",),
        "At a fault more than T after the last, drops the pages unused since then.",
        lambda settings, _: Pff(settings.window),
        reasons.pff,
        "used",
    ),
    Kind(
        "adaptive-window",
        "Adaptive window",
        ("window", "m1", "m2"),
        "A working set whose T grows at a rate above m1 and shrinks below m2.",
        lambda settings, _: AdaptiveWindow(settings.window, settings.m1, settings.m2),
        reasons.adaptive_window,
        "used",
    ),
    Kind(
        "adaptive-lru",
        "Adaptive LRU",
        ("window", "m1", "m2"),
        "LRU that every T gains a frame at a rate above m1, or loses one below m2.",
        lambda settings, _: AdaptiveLru(settings.window, settings.m1, settings.m2),
        reasons.adaptive_lru,
    ),
    Kind(
        "lru",
        "LRU",
        ("frames",),
        "Replaces the page that has gone unused for longest.",
        lambda settings, _: Lru(settings.frames),
        reasons.lru,
    ),
    Kind(
        "fifo",
        "FIFO",
        ("frames",),
        "Replaces the page that was loaded earliest.",
        lambda settings, _: Fifo(settings.frames),
        reasons.fifo,
        "loaded",
    ),
    Kind(
        "clock",
        "Clock",
        ("frames", "load_bit"),
        "A hand goes round, clearing use bits, and replaces the first page without one.",
        lambda settings, _: Clock(settings.frames, settings.load_bit),
        reasons.clock,
    ),
    Kind(
        "opt",
        "OPT",
        ("frames",),
        "Replaces the page whose next use is furthest away.",
        lambda settings, future: Opt(settings.frames, future),
        reasons.opt,
    ),
)
POLICIES = {kind.name: kind for kind in _ROWS}


def policy_named(name: str) -> Kind:
    if name not in POLICIES:
        raise InputError(f"policy must be {join_words(list(POLICIES), 'or')}, not {name!r}")
    return POLICIES[name]
