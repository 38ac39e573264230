"""A step that is only read. It has nothing to answer, so its attempt is over from the start."""

from dataclasses import dataclass

from wstui.course.attempt import Attempt
from wstui.course.question import Marked, Slip
from wstui.state.scene import Scene


@dataclass(frozen=True)
class Reading:
    scene: Scene
    prompt: str = ""
    hints: tuple[str, ...] = ()
    slips: tuple[Slip, ...] = ()


class ReadingAttempt(Attempt):
    def __init__(self, reading: Reading) -> None:
        super().__init__(reading)
        self.result = Marked(True, "", "")
