"""A step in which the learner brings something about with the app's real controls.

A `Goal` is like a Question, but what it marks is a Scene. A `GoalAttempt` is one try at it.
"""

from dataclasses import dataclass, replace

from wstui.course.attempt import Attempt
from wstui.course.lessons.files import LessonStep
from wstui.course.lessons.prose import fill
from wstui.course.lessons.scenes import apply_changes
from wstui.course.moves import Move, apply_move, describe_moves
from wstui.course.quantities.formulas import holds
from wstui.course.question import Marked, Slip
from wstui.state.cache import ResultCache
from wstui.state.scene import Scene
from wstui.util.errors import InputError


@dataclass(frozen=True)
class Goal:
    prompt: str
    scene: Scene
    # The hints that come before the one that gives the solution.
    clues: tuple[str, ...]
    solution: tuple[Move, ...]
    step: LessonStep

    @property
    def watched(self) -> bool:
        """Whether it is met as soon as it holds, rather than when the learner says so."""
        return self.step.script.watch

    @property
    def hints(self) -> tuple[str, ...]:
        return (*self.clues, f"From the start: {describe_moves(self.solution)}.")

    @property
    def slips(self) -> tuple[Slip, ...]:
        """None is known beforehand: a reply quotes the learner's own figures."""
        return ()

    def solved_scene(self, cache: ResultCache) -> Scene:
        """The scene after the moves of the solution."""
        scene = self.scene
        for move in self.solution:
            scene = apply_move(move, scene, cache)
        return scene

    def mark(self, scene: Scene, cache: ResultCache) -> Marked:
        """The reply is that of the first condition that fails."""
        scene = replace(scene, view=self.scene.view)
        script = self.step.script
        may_edit = any(move.verb == "edit" for move in self.solution)
        if scene.source != self.scene.source and not may_edit:
            return Marked(False, "", "This goal is about the string you were given: tab resets it.")
        try:
            for condition in script.goal:
                if not holds(condition.when, scene, cache):
                    return Marked(False, "", fill(condition.reply, scene, cache) or "Keep trying.")
        except InputError as error:
            # The learner's own string may lack what a condition measures.
            return Marked(False, "", f"The goal cannot be measured here: {error}.")
        return Marked(True, "", fill(script.explain, self.revealed(scene, cache), cache))

    def revealed(self, scene: Scene, cache: ResultCache) -> Scene:
        """What to show once the goal has been met in `scene`."""
        shown = replace(scene, hidden=(), asked=0)
        return apply_changes(shown, self.step.then, cache, self.step.section, "then")


class GoalAttempt(Attempt):
    """Its methods raise Pending, and change nothing, while the scene is still being worked out."""

    def __init__(self, goal: Goal, cache: ResultCache) -> None:
        super().__init__(goal)
        self.goal = goal
        self._cache = cache

    def submit(self, scene: Scene) -> Marked:
        """Mark the scene in which the learner says that the goal is met."""
        marked = self.goal.mark(scene, self._cache)
        if marked.right:
            self._finish(marked, self.goal.revealed(scene, self._cache))
        else:
            self._count_wrong()
        return marked

    def watch(self, scene: Scene) -> None:
        """Notice a watched goal that has come about by itself, as thrashing does."""
        if self.finished or not self.goal.watched:
            return
        marked = self.goal.mark(scene, self._cache)
        if marked.right:
            self._finish(marked, self.goal.revealed(scene, self._cache))
