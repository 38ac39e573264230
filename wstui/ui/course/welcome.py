"""Until a lesson has been begun, a launch points to the first. Any key clears the pointer."""

from dataclasses import replace

from wstui.course.progress import progress_path
from wstui.render.line import Line
from wstui.render.theme import KEY
from wstui.ui.frame import Chrome
from wstui.ui.overlay import Overlay
from wstui.ui.session import Session


def welcome(session: Session) -> None:
    try:
        begun = progress_path().exists()
    except (OSError, RuntimeError):
        begun = False
    if not begun:
        session.push(Welcome(session))


class Welcome(Overlay):
    def type(self, key: str) -> bool:
        self.close()
        return False

    def decorate_frame(self, chrome: Chrome, width: int, height: int) -> Chrome:
        if chrome.aside or chrome.projector or self.session.scene.view != "step":
            return chrome
        return replace(chrome, aside=Line("New here? ", ("L", KEY), " opens lesson 1"))
