"""Something to bring about with the real controls."""

from dataclasses import dataclass, replace

from wstui.course.lessons.files import LessonStep
from wstui.course.lessons.prose import fill
from wstui.course.lessons.scenes import staged
from wstui.course.marking import Marked
from wstui.course.moves import Move, in_words, made
from wstui.course.quantities.formulas import holds
from wstui.state.cache import ResultCache
from wstui.state.scene import Scene
from wstui.util.errors import InputError


@dataclass(frozen=True)
class Goal:
    prompt: str
    scene: Scene
    nudges: tuple[str, ...]
    solution: tuple[Move, ...]
    step: LessonStep

    @property
    def watched(self) -> bool:
        """Whether it is met as soon as it holds, rather than when the learner says so."""
        return self.step.script.watch

    @property
    def hints(self) -> tuple[str, ...]:
        return (*self.nudges, f"From the start: {in_words(self.solution, self.scene.view)}.")

    def solved(self, cache: ResultCache) -> Scene:
        scene = self.scene
        for move in self.solution:
            scene = made(move, scene, cache)
        return scene

    def mark(self, scene: Scene, cache: ResultCache) -> Marked:
        """The reply is that of the first condition that fails, with the learner's own figures."""
        scene, script = replace(scene, view=self.scene.view), self.step.script
        if scene.source != self.scene.source and all(m.verb != "edit" for m in self.solution):
            return Marked(False, "", "This goal is about the string you were given: tab resets it.")
        try:
            for part in script.goal:
                if not holds(part.when, scene, cache):
                    return Marked(False, "", fill(part.reply, scene, cache) or "Keep trying.")
        except InputError as error:
            # The learner's own string may lack what a condition measures.
            return Marked(False, "", f"The goal cannot be measured here: {error}.")
        return Marked(True, "", fill(script.explain, self.revealed(scene, cache), cache))

    def revealed(self, scene: Scene, cache: ResultCache) -> Scene:
        shown = replace(scene, hidden=(), asked=0)
        return staged(shown, self.step.then, cache, self.step.place, "then")
