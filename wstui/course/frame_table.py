"""A frames-by-time table that a learner is filling in, and what is wrong with a wrong column.

    table = FrameTable.for_scene(scene, cache)
    slip = table.slip_in(["1", "2", "4"])   # None if the next column may be this
    table = table.filled(["1", "2", "4"])

It knows no policy by name. Every reason is read from the policy's own steps.
"""

from collections.abc import Sequence
from dataclasses import dataclass, replace

from wstui.course.quantities import QUANTITIES
from wstui.course.quantities.policies import rule_of
from wstui.course.quantities.query import Query
from wstui.course.question import DUPLICATES, Slip
from wstui.course.values import Pages, in_order
from wstui.model.trace import Page, Trace
from wstui.model.windows import SHORT_TRACE
from wstui.policies.base import Frame
from wstui.policies.replay import PolicyReplay
from wstui.policies.runner import Runner
from wstui.policies.steps import PolicyStep, take_step
from wstui.state.cache import ResultCache
from wstui.state.queries.policies import replay_of, steps_of
from wstui.state.scene import Scene
from wstui.util.errors import InputError
from wstui.util.progress import finish
from wstui.util.text import count

MOST_FRAMES = 8
MOST_COLUMNS = 40
# How many of the columns before the first asked one are kept, to be shown.
_EARLIER_COLUMNS = 24


@dataclass(frozen=True)
class FrameTable:
    query: Query
    replay: PolicyReplay
    # The columns that are filled in, and those that are still to be.
    done: tuple[PolicyStep, ...]
    to_do: tuple[PolicyStep, ...]
    # Each time at which the learner broke a tie otherwise than the policy, with their victim.
    own_victims: tuple[tuple[int, Page], ...] = ()

    @classmethod
    def for_scene(cls, scene: Scene, cache: ResultCache) -> "FrameTable":
        """The table of the policy in front, with the scene's asked columns still to do."""
        replay = replay_of(scene, cache)
        if not replay.policy.fixed_space:
            name = replay.policy.name
            raise InputError(f"a table needs a policy with fixed frames, which {name} has not")
        asked = min(scene.asked, scene.t)
        if replay.settings.frames > MOST_FRAMES or not 1 <= asked <= MOST_COLUMNS:
            raise InputError(
                f"a table has at most {MOST_FRAMES} frames, and asks 1 to {MOST_COLUMNS} columns"
            )
        steps = steps_of(cache, replay, max(1, scene.t - asked - _EARLIER_COLUMNS + 1), scene.t)
        return cls(Query(scene, cache), replay, tuple(steps[:-asked]), tuple(steps[-asked:]))

    @property
    def trace(self) -> Trace:
        return self.replay.trace

    @property
    def frames(self) -> int:
        return self.replay.settings.frames

    @property
    def step(self) -> PolicyStep:
        """The next column, as the policy has it."""
        return self.to_do[0]

    @property
    def before(self) -> list[str]:
        """The pages in memory just before the next column, in frame order."""
        step = self.step
        if not step.fault:
            return self.column(step)
        slots = [page for page in step.slots if page != step.page or step.evicted]
        pages = [step.evicted[0] if page == step.page else page for page in slots]
        return [self.trace.labels[page] for page in pages if page is not None]

    def column(self, step: PolicyStep) -> list[str]:
        return [self.trace.labels[page] for page in step.slots if page is not None]

    def filled(self, column: Sequence[str]) -> "FrameTable":
        """The table one column on. The column must have no slip."""
        table = self
        if set(column) != set(self.column(self.step)):
            table = self._with_victim(self._victim_in(frozenset(column)))
        return replace(table, done=(*table.done, table.step), to_do=table.to_do[1:])

    def _victim_in(self, column: Pages) -> Page:
        (label,) = set(self.before) - column
        return self.trace.labels.index(label)

    def _with_victim(self, victim: Page) -> "FrameTable":
        """The table after a tie that the learner has broken in their own way."""
        step = self.step
        labels = self.trace.labels
        tie = f"Page {labels[victim]} ties with page {labels[step.evicted[0]]}, so either may go."
        if self.replay.policy.isolated or step.t > SHORT_TRACE:
            # Running it again from the start would keep the learner waiting.
            reason = f"{tie} The table goes on without page {labels[step.evicted[0]]}."
            return replace(self, to_do=(replace(step, reason=reason), *self.to_do[1:]))
        victims = (*self.own_victims, (step.t, victim))
        first, *rest = _steps_with(self.replay, dict(victims), step.t, self.to_do[-1].t)
        return replace(self, to_do=(replace(first, reason=tie), *rest), own_victims=victims)

    def slip_in(self, column: Sequence[str]) -> Slip | None:
        """The first thing that is wrong with the next column. Its pages may be in any order."""
        found = self._impossible(column) or self._against_the_rule(frozenset(column))
        return Slip(found[0], frozenset(column), found[1]) if found else None

    def _impossible(self, column: Sequence[str]) -> tuple[str, str] | None:
        """The name of a slip that no policy could make, and the reply to it."""
        step = self.step
        page = self.trace.labels[step.page]
        before = set(self.before)
        gone = in_order(before - set(column))
        if twice := [label for label in column if column.count(label) > 1]:
            where = "was already in memory, and " if twice[0] in before else ""
            return DUPLICATES, f"Page {twice[0]} {where}needs only one frame."
        if not step.fault and set(column) != before:
            return "hit taken for a fault", (
                f"Page {page} was already in memory. That is a hit, so no page comes or goes."
            )
        if page not in column:
            return "fault taken for a hit", (
                f"Page {page} was not in memory. That is a fault, so it must be brought in."
            )
        if strangers := in_order(set(column) - before - {page}):
            return "page from nowhere", (
                f"Page {strangers[0]} was not in memory, and only page {page} is brought in now."
            )
        if len(column) > self.frames:
            limit = count(self.frames, "frame")
            return "nothing removed", f"Memory has only {limit}, so a page has to leave."
        if gone and not step.evicted:
            return "empty frame overlooked", f"A frame is still empty, so page {gone[0]} can stay."
        if len(gone) > 1:
            return "too many removed", f"Page {page} needs one frame, so only one page leaves."
        return None

    def _against_the_rule(self, column: Pages) -> tuple[str, str] | None:
        step = self.step
        if not step.evicted or (victim := self._victim_in(column)) in (*step.evicted, *step.tied):
            return None
        query = self.query.using(t=step.t)
        label = self.trace.labels[victim]
        name = "wrong victim"
        opening = f"Page {label} stays."
        # Other policies' victims are known for the policy's own memory only.
        rivals = () if self.own_victims else QUANTITIES["victim"].coach(query).slips
        if rival := next((slip for slip in rivals if slip.value == frozenset({label})), None):
            name = rival.name
            opening = f"Page {label} would be {rival.name}."
        reason = self._by_the_hand(victim) or f"{self._note_on(victim)}{rule_of(query)}"
        return name, f"{opening} {reason}"

    def _note_on(self, page: Page) -> str:
        """What the policy said of a page, if that is the kind of thing that it prints."""
        if not (self.done and self.replay.policy.shows_use_bits and self.done[-1].notes[page]):
            return ""
        return f"It had {self.done[-1].notes[page]}. "

    def _by_the_hand(self, page: Page) -> str:
        """Why a clock's hand does not take this page. Nothing, for a policy with no such hand."""
        if not self.step.visits:
            return ""
        *passed, last = self.step.visits
        frame = self.step.slots.index(page)
        visit = next((visit for visit in reversed(passed) if visit.number == frame), None)
        if visit is None:
            return f"The hand stops before it gets there. {self._when_cleared(last.number)}".strip()
        if visit.before.referenced and not visit.after.referenced:
            return "Its use bit is set, so the hand clears the bit and moves on."
        if visit.before.dirty and not visit.after.dirty:
            return "It is dirty, so the hand has it written back and moves on."
        return f"The hand passes over it, {visit.why_passed}."

    def _when_cleared(self, frame: int) -> str:
        """When the hand took away the use bit of the page that it is about to replace."""
        (victim,) = self.step.evicted
        for step in reversed(self.done):
            if step.page == victim:
                break
            if any(visit.number == frame and visit.before.referenced for visit in step.visits):
                label = self.trace.labels[victim]
                return f"It cleared the use bit of page {label} at time {step.t}."
        return ""


def _steps_with(
    replay: PolicyReplay, victims: dict[int, Page], first: int, last: int
) -> list[PolicyStep]:
    """Some steps of a run in which the victims at some times are given."""
    runner = Runner(replay.policy, replay.settings, replay.trace, replay.gap_index.ahead)
    own_choice = runner.policy.victim

    def victim(frames: Sequence[Frame]) -> Frame:
        own = own_choice(frames)
        return runner.frame_of[victims[runner.t]] if runner.t in victims else own

    vars(runner.policy)["victim"] = victim
    finish(runner.run_to(first - 1))
    return [take_step(runner) for _ in range(first, last + 1)]
