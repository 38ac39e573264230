"""The pointer to the course that a launch shows until a lesson has been begun. Any key clears it.

Every launch imports this module, so it must not import the rest of the course.
"""

from dataclasses import replace

from wstui.render.line import Line
from wstui.render.theme import KEY
from wstui.state.scene import DEFAULT_VIEW
from wstui.ui.frame import Chrome
from wstui.ui.overlay import Overlay
from wstui.ui.session import Session
from wstui.util.paths import progress_path


def welcome(session: Session) -> None:
    try:
        begun = progress_path().exists()
    except (OSError, RuntimeError):
        begun = False
    if not begun:
        session.push(WelcomeOverlay(session))


class WelcomeOverlay(Overlay):
    def type(self, key: str) -> bool:
        self.close()
        return False

    def decorate_frame(self, chrome: Chrome, width: int, height: int) -> Chrome:
        if chrome.aside or chrome.projector or self.session.scene.view != DEFAULT_VIEW:
            return chrome
        return replace(chrome, aside=Line("New here? ", ("L", KEY), " starts the course"))
