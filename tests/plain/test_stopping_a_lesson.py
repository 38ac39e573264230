"""Ctrl+c while a lesson's step is being worked out."""

import io

from tests.driving import run
from tests.learning import WINDOW_FILE
from wstui.course.lessons import run as lesson_run


def test_a_step_whose_work_is_stopped_can_be_skipped(capsys, monkeypatch):
    prepare_step = lesson_run.prepare_step

    def stop_the_first(lesson, index, cache):
        if index == 0:
            raise KeyboardInterrupt
        return prepare_step(lesson, index, cache)

    monkeypatch.setattr(lesson_run, "prepare_step", stop_the_first)
    monkeypatch.setattr("sys.stdin", io.StringIO("\n"))
    status, out, _ = run(capsys, "learn", WINDOW_FILE, "--plain")
    assert status == 0
    assert out.index("Stopped.") < out.index("Enter skips this step") < out.index("Step 2 of")
