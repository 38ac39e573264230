"""A clock's hand on its way to a victim, one frame at a time.

A reference that replaces a page has several moments: the fault, one for each frame that the hand
passes, and the replacement. `moment(scene, cache)` is the one on show, and `move` goes to the next.
"""

from dataclasses import dataclass, replace

from wstui.model.trace import Page
from wstui.policies.builtin.hand import Visit
from wstui.policies.steps import PolicyStep
from wstui.state.cache import ResultCache
from wstui.state.queries.policies import changed, replay_of
from wstui.state.scene import Scene
from wstui.views import timeline


@dataclass(frozen=True)
class RingFrame:
    page: Page
    referenced: bool
    dirty: bool
    note: str


@dataclass(frozen=True)
class SweepMoment:
    step: PolicyStep
    # The frames that hold a page, in order.
    frames: list[RingFrame]
    hand: int
    sentence: str


def moment(scene: Scene, cache: ResultCache) -> SweepMoment | None:
    """None if a question hides even the first reference."""
    known = scene.t - scene.asked
    if known < 1:
        return None
    replay = replay_of(scene, cache)
    step = replay.step(known)
    assert step.hand is not None
    assert step.bits is not None
    frames = [
        RingFrame(page, page in step.bits, page in step.dirty, step.notes[page])
        for page in step.slots
        if page is not None
    ]
    moves = _moves_made(scene, step)
    if moves is None:
        return SweepMoment(step, frames, step.hand, step.reason)

    # Undo the replacement, and then the moves that the hand has not made yet.
    *passed, taken = step.visits
    victim = step.evicted[0]
    frames[taken.number] = RingFrame(victim, *taken.before)
    for visit in reversed(passed[moves:]):
        frames[visit.number] = RingFrame(frames[visit.number].page, *visit.before)
    labels = replay.trace.names
    if moves:
        visit = passed[moves - 1]
        sentence = _after_move(visit, labels[frames[visit.number].page])
    else:
        sentence = (
            f"Page {labels[step.page]} faults, and every frame is full. "
            "The hand starts to look for a victim."
        )
    return SweepMoment(step, frames, (step.visits[0].number + moves) % len(frames), sentence)


def _after_move(visit: Visit, page: str) -> str:
    if visit.before.referenced and not visit.after.referenced:
        return f"Page {page} had its use bit set, so the hand clears the bit and moves on."
    if visit.before.dirty and not visit.after.dirty:
        return f"Page {page} was unused but dirty, so it is written back and the hand moves on."
    return f"The hand passes page {page} and changes nothing, {visit.why_passed}."


def _moves_made(scene: Scene, step: PolicyStep) -> int | None:
    """How many frames the hand has passed, or None if the reference is complete."""
    t, moves = scene.policies.sweep
    if scene.asked or t != step.t or moves >= len(step.visits):
        return None
    return moves


def move(scene: Scene, cache: ResultCache, direction: int) -> Scene:
    """The next moment (1) or the one before (-1)."""
    replay = replay_of(scene, cache)
    step = replay.step(scene.t)
    moves = _moves_made(scene, step)
    position = (len(step.visits) if moves is None else moves) + direction
    if 0 <= position <= len(step.visits):
        return replace(changed(scene, sweep=(scene.t, position)), playing=False)
    moved = timeline.at(scene, cache, scene.t + direction)
    if moved.t == scene.t:
        return moved
    return changed(moved, sweep=(moved.t, 0) if direction > 0 else (0, 0))
