import asyncio
import gc
import threading
from dataclasses import replace

from tests.driving import press, session_on
from wstui.classroom.broadcast import ScreenFormat, shared_formats
from wstui.classroom.guest import Guest
from wstui.classroom.screens.watching import lecture_frame
from wstui.render.line import Line, plain_text
from wstui.state.cache import Pending, ResultCache
from wstui.ui.overlay import Overlay
from wstui.util.jobs import JobRunner


async def test_watchers_see_the_scene_at_their_own_size_also_late_and_after_a_resize(lecture):
    room = await lecture()
    early = await room.join()
    await early.expect("t=1/17")
    assert "1 watching" in room.press("right*13")
    late = await room.join((120, 40))
    for student, size in ((early, (80, 24)), (late, (120, 40))):
        screen = await student.expect(r"W\(14,4\) = \{1 2 4 6\}(.|\n)*q leave")
        wanted = plain_text(lecture_frame(room.session, *size, False))
        assert screen.split("\n")[:-2] == wanted.split("\n")[:-2]
    late.resize(60, 10)
    await late.expect("too small: it is 60x10")
    late.resize(100, 30)
    await late.expect(r"\A.{91}figure-3\n t=14/17")


async def test_a_watchers_keys_change_nothing(lecture):
    room = await lecture()
    student, before = await room.join(), room.session.scene
    student.send(b"\x1b[C2+e\xff\x1b[200~q\x1b[201~Q?")
    await student.expect("W again brings you back")
    assert room.session.scene == before


async def test_ascii_follows_the_guests_locale_and_a_key(lecture):
    room = await lecture()
    student = await room.join(env={"LANG": "en_GB.ISO-8859-1"})
    await student.expect("U Unicode")
    assert student.received.isascii()
    student.send("U")
    await student.expect("◆")


def test_public_overlays_reach_watchers_and_dialogs_and_notices_do_not():
    class Caption(Overlay):
        public = True

        def decorate_frame(self, chrome, width, height):
            return replace(chrome, title=Line("Slide 3"), panel=[Line("Watch the window")])

    session = session_on()
    session.push(Caption(session))
    for script in ("o type:/secret", "escape e type:secret", "escape x", "escape : type:secret"):
        press(session, script)
        session.say("Saved /secret")
        seen = plain_text(lecture_frame(session, 80, 23, False))
        assert "secret" not in seen
        assert all(text in seen for text in ("Slide 3", "Watch the window", "t=1/17"))


def test_many_sizes_are_drawn_as_few_and_the_commonest_exactly():
    wanted = [ScreenFormat(80 + n, 23 + n % 40, False) for n in range(150)] + [
        ScreenFormat(211, 57, False)
    ] * 2
    formats = shared_formats(wanted)
    assert len(set(formats.values())) <= 15
    assert formats[wanted[-1]] == wanted[-1]
    assert all(80 <= b.width <= a.width and 23 <= b.height <= a.height for a, b in formats.items())


def test_a_watchers_work_survives_the_lecturers_frames_and_is_not_hers_to_stop():
    cache, go_on = ResultCache(JobRunner(lambda: None)), threading.Event()

    def work():
        while not go_on.wait(0.001):
            yield 0

    with cache.for_others():
        try:
            cache.get("", work)
        except Pending as pending:
            job = pending.job
    cache.sweep()
    assert not job.cancelled
    assert not cache.busy
    cache.pinned_jobs = set()
    cache.sweep()
    assert job.cancelled


async def test_a_stalled_watcher_skips_frames_and_holds_up_nobody(lecture):
    room = await lecture()
    stalled, other = await room.join(window=2048), await room.join()
    stalled.channel.pause_reading()
    for t in range(2, 18):
        room.press("right")
        await other.expect(f"t={t}/17")
    stalled.channel.resume_reading()
    assert await stalled.expect(r"W\(17,4\)(.|\n)*s\(4\)=3.06") == other.screen
    assert len(stalled.received) < len(other.received) * 0.7


async def test_a_flood_of_keys_waits_at_the_guests_end(lecture):
    room = await lecture()
    flooder, other = await room.join(), await room.join()
    flooder.send(b"x" * 1_000_000)
    room.press("end")
    await other.expect("t=17/17")
    await flooder.expect("t=17/17")
    assert flooder.channel.get_write_buffer_size() > 500_000


async def test_guests_who_leave_or_vanish_are_forgotten(lecture):
    room = await lecture()
    polite, gone = await room.join(), await room.join()
    polite.send("q")
    gone.connection.abort()
    await polite.expect("You have left")
    await room.until(lambda: "0 watching" in room.press())
    await asyncio.sleep(0.05)
    gc.collect()
    assert not [it for it in gc.get_objects() if type(it) is Guest and it._pool is room.room.pool]


async def test_quitting_asks_only_when_guests_are_present(lecture):
    room = await lecture()
    await room.join()
    assert "1 guest still here" in room.press("q")
    room.press("n ? ctrl+c")
    assert not room.session.closed
    room.press("ctrl+c")
    assert room.session.closed
    empty = await lecture()
    empty.press("q")
    assert empty.session.closed
