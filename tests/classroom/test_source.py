"""Guests see the source of the lecturer's recording only when the lecturer shows it."""

import pickle
from pathlib import Path

from tests.driving import press, session_on
from wstui.classroom.workers.pool import Worker

SAMPLE = Path(__file__).parents[1] / "formats/recording-2.txt"


async def test_source_waits_for_the_lecturer(lecture, monkeypatch):
    sent = []
    send = Worker.send

    def keep_and_send(worker, message):
        sent.append(pickle.dumps(message))
        send(worker, message)

    monkeypatch.setattr(Worker, "send", keep_and_send)
    session = session_on()
    assert "return B[513]" in press(session, f"o type:{SAMPLE} enter")
    room = await lecture(session)
    assert "B[513]" not in room.press("right")
    student = await room.join()
    await student.expect(r"\A(?!(.|\n)*513)(.|\n)*B\+0")
    student.send("W")
    await student.expect("has not shown this program's source")
    assert sent and not any(b"B[513]" in message for message in sent)

    student.send("W")
    await student.expect("Watching")
    room.press("c")
    await student.expect(r"return B\[513\]")
    student.send("W")
    await student.expect(r"return B\[513\](.|\n)*Nobody else sees it")
    assert any(b"B[513]" in message for message in sent)
    assert "B[0]" not in room.press(f"o type:belady enter o type:{SAMPLE} enter")
