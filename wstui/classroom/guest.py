"""One student in the room, who is either watching the lecture or in a session of their own.

A `Guest` sends each key to whichever of those is on show, and its rows to the guest's screen.
"""

import time
from collections.abc import Callable, Sequence
from typing import Any, Protocol

from wstui.classroom.broadcast import LectureFrame, ScreenFormat
from wstui.classroom.description import Description
from wstui.classroom.limits import MEGABYTE
from wstui.classroom.polls import Voter
from wstui.classroom.register import Register
from wstui.classroom.screens.own_session import LectureStatus
from wstui.classroom.screens.watching import WatcherControls, scene_for_own_session
from wstui.classroom.terminal import Click, Input, Paste, SubmittedAnswer
from wstui.classroom.workers.messages import Show
from wstui.classroom.workers.pool import Worker, WorkerPool
from wstui.state.scene import Scene
from wstui.ui.session import Session
from wstui.util.errors import InputError

_GOODBYE = "You have left the classroom."


class GuestScreen(Protocol):
    """Where a guest's frames go. `wstui.classroom.connection.Connection` is one."""

    size: tuple[int, int]
    wants_description: bool

    def show(self, rows: Sequence[str], description: Description) -> None: ...

    def copy(self, text: str) -> None: ...

    def end(self, message: str, status: int = 0) -> None: ...


class Guest:
    def __init__(
        self,
        screen: GuestScreen,
        voter: Voter,
        ascii: bool,
        lecture: Session,
        lecturing: bool,
        pool: WorkerPool,
        changed: Callable[[], None],
        register: Register | None = None,
    ) -> None:
        """`changed` is called when the guest starts or stops watching, or needs a new frame."""
        self.screen = screen
        self.voter = voter
        self._lecture = lecture
        self._lecturing = lecturing
        self._pool = pool
        self._changed = changed
        self._register = register
        self._controls = WatcherControls(lecture, voter, ascii, self.open_own_session, self.leave)
        self._controls.clipboard.send = screen.copy
        if voter.student and not self._controls.question:
            self._controls.say(
                f"Welcome, {voter.name}. Your answers are recorded for your lecturer."
            )
        self.watching = True
        self._gone = False
        # When a browser lost its link, while its place is being kept.
        self.away_since: float | None = None
        self.active_at = time.monotonic()
        self.own_session_used_at = self.active_at
        # The process that runs the guest's own session, and the scene that it was last given.
        self.worker: Worker | None = None
        self._given_scene: Scene | None = None
        self._came_back_for_poll = False
        self._may_have_selection = False
        self._lecture_frame: LectureFrame | None = None
        self._last_show: Show | None = None

    @property
    def screen_format(self) -> ScreenFormat:
        return ScreenFormat(*self.screen.size, self._controls.ascii)

    def show_lecture(self, frame: LectureFrame) -> None:
        """Take the lecture as everyone sees it."""
        self._lecture_frame = frame
        self._draw_lecture()

    def _draw_lecture(self) -> None:
        if self.watching and self._lecture_frame:
            (width, height, _), rows, description = self._lecture_frame
            own_rows, own_description = self._controls.draw(width, height)
            rows = rows[: len(rows) - len(own_rows)] + own_rows
            self.screen.show(rows, description | own_description)

    def set_away(self, away: bool) -> None:
        self.away_since = time.monotonic() if away else None
        self.redraw()

    def redraw(self) -> None:
        self._lecture_frame = None
        self._last_show = None
        self._changed()
        self.update_worker()

    def update_worker(self) -> None:
        """Tell the own session what has changed around it: the screen's size, or a poll."""
        if self.worker and not self.watching:
            status = LectureStatus(self._lecturing, self._controls.question)
            show = Show(
                self.screen.size, self._controls.ascii, status, self.screen.wants_description
            )
            if show != self._last_show:
                self._last_show = show
                self.worker.send(show)

    def take(self, inputs: Sequence[Input]) -> None:
        """Take the guest's keys and pastes."""
        self.active_at = time.monotonic()
        format_before = self.screen_format
        for index, item in enumerate(inputs):
            if self._gone:
                return
            if self.worker and not self.watching:
                self._forward(self.worker, inputs[index:])
                return
            if isinstance(item, Paste):
                self._controls.paste(item.text)
            elif isinstance(item, SubmittedAnswer):
                self._controls.answer(item)
            elif isinstance(item, Click):
                self._controls.click(item.x, item.y, *self.screen.size)
            else:
                self._controls.press(item)
        if self.screen_format != format_before:
            self.redraw()
        self._draw_lecture()

    def _forward(self, worker: Worker, inputs: Sequence[Input]) -> None:
        """ctrl+c must leave even if the worker has hung, unless it may mean `copy`."""
        self.own_session_used_at = self.active_at
        for item in inputs:
            if item == "ctrl+c" and not self._may_have_selection:
                self.leave()
                return
            self._may_have_selection = isinstance(item, str) and "shift+" in item
        worker.send(inputs)

    def leave(self) -> None:
        self.screen.end(_GOODBYE)

    def open_own_session(self) -> None:
        """It gets a new scene only if the lecture has moved on, and the guest came back to see it.

        Raises InputError if a limit is met, or if the guest has yet to answer a poll.
        """
        scene = scene_for_own_session(self._lecture)
        interrupted = self._came_back_for_poll or self._controls.question
        if self.worker is None or (scene != self._given_scene and not interrupted):
            self._controls.refuse_during_poll()
            progress = self._register.progress(self.voter) if self._register else None
            self.worker = self._pool.open_scene(scene, self.worker, self._take_reply, progress)
            self._given_scene = scene
        self.own_session_used_at = time.monotonic()
        self._set_watching(False)

    def _set_watching(self, watching: bool) -> None:
        self.watching = watching
        self.redraw()

    def _take_reply(self, reply: dict[str, Any]) -> None:
        """`wstui.classroom.workers.messages` lists the replies."""
        if "rows" in reply:
            if reply["copied"]:
                self.screen.copy(reply["copied"])
            if not self.watching:
                self._controls.ascii = reply["ascii"]
                self.screen.show(reply["rows"], reply["description"])
        elif "progress" in reply and self._register:
            try:
                self._register.save_progress(self.voter, reply["progress"])
            except InputError as error:
                # The frame that would say "Right" comes next, and must not be shown.
                self.lose_own_session(str(error))
        elif "watch" in reply:
            if reply["watch"]:
                self._came_back_for_poll = bool(self._controls.question)
                self._set_watching(True)
            self.take(reply["keys"])
        elif "quit" in reply:
            self.leave()
        elif "out_of_memory" in reply:
            limit = self._pool.limits.session_bytes // MEGABYTE
            self.lose_own_session(
                f"Sorry, your session needed more than its {limit:,} MB, and has stopped."
            )
        else:
            self.lose_own_session("Sorry, your session has stopped.")

    def lose_own_session(self, why: str) -> None:
        self._stop_worker()
        if self._lecturing:
            self._controls.say(f"{why} W opens a new one.", bad=True)
            self._set_watching(True)
        else:
            self.screen.end(f"{why} Join again for a new one.", 1)

    def close(self) -> None:
        self._gone = True
        self._stop_worker()

    def _stop_worker(self) -> None:
        if self.worker:
            self._pool.stop(self.worker)
        self.worker = None
