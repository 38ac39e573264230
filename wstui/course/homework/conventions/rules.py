"""The rules that other books give to each policy, with the words that explain them."""

from dataclasses import dataclass, replace

from wstui.course.homework.answers import Problem
from wstui.course.homework.conventions import mixins
from wstui.course.homework.conventions.base import Change
from wstui.policies.base import Policy
from wstui.policies.builtin.classic import Opt
from wstui.policies.builtin.clock import Clock, EnhancedClock, ThirdChance, WsClock
from wstui.policies.builtin.frequency import Lfu, Mfu
from wstui.policies.builtin.ticking import Aging, Nru
from wstui.policies.builtin.working_set import Pff, Vmin, WorkingSetPolicy
from wstui.policies.registry import POLICIES


def mixing_in(rule: type[Policy]) -> Change:
    def change(problem: Problem) -> Problem:
        own = problem.policy.policy_class
        # Where the rule is a subclass of the policy's class, it needs no mixing.
        bases = (rule,) if issubclass(rule, own) else (rule, own)
        mixed = type(own.__name__, bases, {"__module__": own.__module__})
        return replace(problem, policy=replace(problem.policy, origin=mixed))

    return change


def _running(policy: type[Policy]) -> Change:
    return lambda problem: replace(problem, policy=POLICIES[policy.name])


def _window_plus(extra: int) -> Change:
    return lambda problem: problem.changed(window=problem.settings.window + extra)


@dataclass(frozen=True)
class OtherRule:
    policies: tuple[type[Policy], ...]
    name: str
    # {T}, {longer} and {shorter} stand for the window, one more than it, and one less.
    words: str
    change: Change
    textbook: bool = True


_ENHANCED = "'enhanced second chance' means"
_WITH_DIRTY_BITS = (EnhancedClock, ThirdChance)

# fmt: off
OTHER_RULES = (
    OtherRule((WorkingSetPolicy,), "window of T+1",
              "the window is the current reference and the {T} before it, {longer} in all. "
              "Here it is {T} in all", _window_plus(1)),
    OtherRule((WorkingSetPolicy,), "window of T-1",
              "the window slides before the test, or holds only {shorter}. Here a page that was "
              "last used {T} references ago is a hit", _window_plus(-1)),
    OtherRule((Vmin,), "window of T-1",
              "a page is kept only for a gap of less than {T}. Here {T} will do",
              _window_plus(-1)),
    OtherRule((Pff,), "window of T-1",
              "pages are dropped after a wait of {T} or more. Here it must be more",
              _window_plus(-1)),
    OtherRule((WsClock,), "age of T or more",
              "a page is old at an age of {T}. Here its age must be over {T}",
              mixing_in(mixins.OldAtT)),
    OtherRule((WsClock,), "age from the last use",
              "a page's age counts from its last use. Here it counts from when the hand last "
              "found its use bit set", mixing_in(mixins.StampsEveryUse)),
    OtherRule((Nru, Aging, *_WITH_DIRTY_BITS, WsClock), "load bit 0",
              "loading a page leaves its use bit clear. Here loading sets it",
              mixing_in(mixins.LoadsUnused)),
    OtherRule((Nru, Aging, *_WITH_DIRTY_BITS, WsClock), "first from frame 0",
              "each search starts from the first frame. Here it starts from the hand",
              mixing_in(mixins.FromFrameZero)),
    OtherRule((Clock,), "first from frame 0",
              "the hand goes back to the first frame for each search. It should go on from where "
              "it stopped", mixing_in(mixins.FromFrameZero), textbook=False),
    OtherRule((Clock, *_WITH_DIRTY_BITS, WsClock), "hand stays",
              "the hand stays on the page that has just been loaded. It should move past it",
              mixing_in(mixins.HandStays), textbook=False),
    OtherRule((Nru, Aging), "ties by load order",
              "a tie goes to the page that was loaded earliest. Here it goes to the first from "
              "the hand", mixing_in(mixins.TiesByLoadOrder)),
    OtherRule((Nru, Aging), "ties by recency",
              "a tie goes to the least recently used page. Here it goes to the first from the "
              "hand", mixing_in(mixins.TiesByRecency)),
    OtherRule((Nru,), "ties by chance",
              "any page of the lowest class may be replaced. Here it is the first from the hand",
              mixing_in(mixins.AnyOfLowestClass)),
    OtherRule((Aging,), "ties by chance",
              "any page with the lowest counter may be replaced. Here it is the first from the "
              "hand", mixing_in(mixins.AnyOfLowestCounter)),
    OtherRule((Lfu, Mfu), "ties by frame",
              "of pages with equal counts, the one in the first frame is replaced",
              mixing_in(mixins.CountTiesByFrame)),
    OtherRule((Aging,), "counter alone",
              "only the counters are compared. Here a page that has been used since the last "
              "tick is kept, whatever its counter", mixing_in(mixins.CounterAlone)),
    OtherRule((Aging,), "counter starts with its top bit set",
              "a new page's counter starts with its top bit set. Here it starts at 0",
              mixing_in(mixins.CounterStartsHigh)),
    OtherRule((EnhancedClock,), "third chance",
              f"{_ENHANCED} that the hand cleans a dirty page and passes on, as with "
              "--policy third-chance", _running(ThirdChance)),
    OtherRule((ThirdChance,), "enhanced clock",
              f"{_ENHANCED} one lap for a clean page and then one for a dirty page, as with "
              "--policy enhanced-clock", _running(EnhancedClock)),
    OtherRule(_WITH_DIRTY_BITS, "lowest class",
              f"{_ENHANCED} the first page in the lowest class 2R + M, with no bit cleared",
              mixing_in(mixins.LowestClassOnly)),
    OtherRule(_WITH_DIRTY_BITS, "lowest class, then bits cleared",
              f"{_ENHANCED} the first page in the lowest class 2R + M, and then every use bit "
              "is cleared", mixing_in(mixins.LowestClassThenClears)),
    OtherRule((Opt,), "clean victims first",
              "of the pages that are never used again, a clean one is replaced first",
              mixing_in(mixins.CleanVictimFirst)),
    OtherRule((Opt,), "dirty victims first",
              "of the pages that are never used again, a dirty one is replaced first",
              mixing_in(mixins.DirtyVictimFirst)),
    OtherRule((Opt,), "ties by recency",
              "of the pages that are never used again, the least recently used is replaced",
              mixing_in(mixins.LeastRecentVictimFirst)),
    OtherRule((Opt,), "ties by frame",
              "of the pages that are never used again, the one in the first frame is replaced",
              mixing_in(mixins.LowestFrameVictimFirst)),
)
# fmt: on
