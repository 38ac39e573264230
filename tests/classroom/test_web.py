"""The web server, with a client that speaks as the page does. test_browser.py tests the page."""

import asyncio
import json
import random
import re
from contextlib import suppress
from urllib.parse import urlsplit

import pytest
import segno
from websockets.exceptions import ConnectionClosed, InvalidStatus

from benchmarks.students import CODE
from tests.driving import press, run, session_on
from wstui.classroom.screens.describing import answer_in_own_session, describe_own_session
from wstui.classroom.terminal import SubmittedAnswer
from wstui.classroom.web.messages import BadMessageError, read_input, read_join
from wstui.course.lessons import course
from wstui.ui.course.attempt import ScreenQuestion
from wstui.ui.course.contents import take


async def connect(room):
    return await asyncio.open_connection("127.0.0.1", urlsplit(room.url).port)


async def get(room, path):
    reader, writer = await connect(room)
    writer.write(f"GET {path} HTTP/1.1\r\nHost: hall\r\n\r\n".encode())
    response = await reader.read()
    writer.close()
    return response.decode()


async def vanish(room, student):
    present = len(room.room.present)
    student.socket.transport.abort()
    await room.until(lambda: len(room.room.present) < present)


async def test_only_the_pages_files_are_served_and_they_load_nothing_else(lecture):
    room = await lecture(web=True)
    for path in ("/", "/class/?from=qr", "/page.js", "/class/screen.js", "/page.css"):
        response = await get(room, path)
        assert response.startswith("HTTP/1.1 200")
        assert "Content-Security-Policy: default-src 'none'" in response
        assert not re.search("https?://|unsafe-|innerHTML", response)
    for path in ("/../server.py", "/static/../messages.py", "/%2e%2e", "/socket"):
        assert (await get(room, path)).startswith("HTTP/1.1 4")


@pytest.mark.parametrize(
    ("origin", "forwarded", "admitted"),
    [
        ("http://127.0.0.1:{port}", "", True),
        ("https://shown.example", "", True),
        ("https://proxy.example", "proxy.example:443", True),
        ("https://other.example", "proxy.example", False),
        ("https://shown.example.other.example", "", False),
        ("http://127.0.0.1:1", "", False),
        ("null", "", False),
        ("http://[", "", False),
    ],
)
async def test_another_sites_page_cannot_join(lecture, origin, forwarded, admitted):
    room = await lecture(web=True, web_url="https://shown.example/class/")
    options = {
        "origin": origin.format(port=urlsplit(room.url).port),
        "additional_headers": {"X-Forwarded-Host": forwarded},
    }
    if admitted:
        assert "t=1/17" in (await room.browse(**options)).screen
    else:
        with pytest.raises(InvalidStatus, match="403"):
            await room.browse(**options)


async def test_both_ways_in_share_the_code_and_the_limits(lecture):
    room = await lecture(web=True, guests=2, arrivals=1, wrong_code_seconds=0)
    silent, _ = await connect(room)
    first = await room.browse()
    assert await silent.read() == b""
    wrong = await room.browse(code="guess", token=first.token)
    assert "not the code" in wrong.last_words
    assert not wrong.received
    await room.join()
    assert "the classroom is full" in (await room.browse()).last_words
    assert not first.reading.done()


async def test_a_long_message_or_a_flood_of_pings_ends_the_socket(lecture):
    room = await lecture(web=True)
    student = await room.browse()
    await student.send("paste", "x" * room.room.limits.message_bytes)
    await student.reading
    assert student.socket.close_code == 1009
    student = await room.browse()
    masked_ping = b"\x89\xfd" + bytes(4 + 125)
    student.socket.transport.write(masked_ping * 6000)
    await asyncio.wait_for(student.reading, 20)


async def test_a_flood_of_keys_waits_and_none_is_lost(lecture):
    room = await lecture(web=True, input_bytes_per_second=2000)
    student = await room.browse()
    started = asyncio.get_running_loop().time()
    for key in "x" * 30 + "q":
        await student.send("key", key)
    await student.reading
    assert "You have left" in student.last_words
    assert asyncio.get_running_loop().time() - started > 0.3


async def test_an_answer_counts_once_and_only_for_the_question_that_was_shown(lecture):
    room = await lecture(web=True)
    room.press("Q enter")
    student = await room.browse()
    await student.send("answer", "an earlier question", "1")
    await room.until(lambda: student.description.get("notice"))
    assert "0 of 1 answered" in room.press()
    question_id = student.description["question_id"]
    for text in ("1 3", "2"):
        await student.send("answer", question_id, text)
    await student.leave()
    # Every browser has the same address behind a proxy, and one must not get another's answer.
    assert (await room.browse()).description["question_id"] == question_id
    assert "You answered {1 3}" in (await room.browse(token=student.token)).description["reply"]


async def test_a_place_is_kept_only_until_it_is_needed_or_its_time_is_up(lecture):
    room = await lecture(web=True, guests=2, own_sessions=1)
    first, second = await room.browse(), await room.browse()
    await first.send("key", "W")
    await first.expect("Your own session")
    await vanish(room, first)
    assert "open: 1 watching ─" in room.press()
    await second.send("key", "W")
    await second.expect("Your own session")
    first = await room.browse(token=first.token)
    assert "needed for someone else" in first.description["notice"]
    await vanish(room, first)
    assert "t=1/17" in (await room.browse()).screen

    room = await lecture(web=True, away_seconds=0.05)
    await vanish(room, await room.browse())
    await room.until(lambda: not room.room.guests)


async def test_a_second_tab_takes_over_from_the_first(lecture):
    room = await lecture(web=True)
    first = await room.browse()
    second = await room.browse(token=first.token)
    await first.reading
    assert "another tab" in first.last_words
    room.press("right")
    await second.expect("t=2/17")
    assert len(room.room.guests) == 1


ODD_VALUES = [None, True, -1, 10**30, 1.5, "", "\ud800", "\x1b[2J", "<b>", "a\n", [], {}, "ctrl+"]
KEYS = [*"12345Leoh?+-Uaé頁 ", "enter", "escape", "tab", "right", "pagedown", "alt+d", "ctrl+z"]


def random_message(rng, question_id):
    message = rng.choice(
        [
            *[["key", rng.choice(KEYS)]] * 4,
            ["paste", "1 2 3"],
            ["click", rng.randint(-2, 82), rng.randint(-2, 26)],
            ["answer", question_id, rng.choice(["1", "a", "", "9" * 500])],
            ["join", CODE, "0" * 32],
        ]
    )
    if rng.random() < 0.3:
        message[rng.randrange(len(message))] = rng.choice(ODD_VALUES)
    data = json.dumps(message).encode()
    if rng.random() < 0.05:
        return rng.choice([data[:-2], rng.randbytes(9), b"[" * 9000, b"9" * 9000, b""])
    return data


def test_any_message_is_read_or_refused():
    rng = random.Random(1)
    outcomes = set()
    for _ in range(3000):
        for read in (read_join, read_input):
            with suppress(BadMessageError):
                item = read(random_message(rng, "id"))
                assert not isinstance(item, str) or item.isprintable()
                outcomes.add(type(item).__name__)
    assert outcomes == {"Join", "str", "Paste", "Click", "SubmittedAnswer", "NoneType"}


@pytest.mark.parametrize("in_own_session", [False, True])
async def test_no_messages_harm_the_class_or_a_session(lecture, caplog, in_own_session):
    room = await lecture(web=True, input_bytes_per_second=10**7)
    bystander = await room.join()
    student = await room.browse()
    if in_own_session:
        await student.send("key", "W")
        await student.expect("Your own session")
    room.press("Q enter")
    rng = random.Random(2)
    for _ in range(150):
        data = random_message(rng, student.description.get("question_id") or "")
        with suppress(ConnectionClosed):
            await student.socket.send(data)
        try:
            read_input(data)
            await asyncio.sleep(0.002)
        except BadMessageError:
            await student.reading
            assert "could not read" in student.last_words
            student = await room.browse(token=student.token)
    assert bool(room.room.guests[-1].worker) == in_own_session
    room.press("escape right")
    await bystander.expect("t=2/17")
    assert not [record for record in caplog.records if record.levelname == "ERROR"]


def test_a_lessons_questions_can_be_read_and_answered_without_the_screen():
    kinds = set()
    for lesson in course()[:3]:
        session = session_on(guest=True)
        overlay = take(session, lesson)
        assert lesson.heading.question in describe_own_session(session, session.frame())["caption"]
        press(session, "enter")
        while not overlay.run.at_end:
            description = describe_own_session(session, session.frame())
            assert description["caption"] == overlay.run.text
            attempt = overlay.attempt
            if isinstance(attempt, ScreenQuestion) and "question_id" in description:
                question = attempt.question
                assert question.prompt in description["question"]
                letters = {text: letter for letter, text in description["choices"]}
                text = letters[question.answer] if letters else question.solution
                answer_in_own_session(session, SubmittedAnswer("another question", text))
                assert not attempt.state.finished
                answer_in_own_session(session, SubmittedAnswer(description["question_id"], text))
                assert describe_own_session(session, session.frame())["tone"] == "good"
                kinds.add(bool(letters))
            press(session, "pagedown")
    assert kinds == {True, False}


@pytest.mark.parametrize("url", ["", "https://teaching.cs.example.edu/operating-systems/live/"])
async def test_the_card_has_the_whole_qr_code_at_80x24(lecture, url):
    room = await lecture(web=True, web_url=url)
    link = f"{url or room.url}#{CODE}"
    rows = [row for row in room.press().splitlines() if "█" in row]
    drawn = [row[rows[0].index("█") :] for row in rows]
    squares = [[c not in light for c in row] for row in drawn for light in ("█▀", "█▄")]
    expected = [list(map(bool, row)) for row in segno.make_qr(link).matrix_iter(border=2)]
    assert squares[:-1] == expected
    assert "guest@127.0.0.1" in room.press()
    room.session.ascii = True
    assert room.press().isascii()


@pytest.mark.parametrize(
    ("flags", "message"),
    [
        (["--web-url", "https://example.edu/"], "needs --web"),
        (["--web", "0", "--web-url", "example.edu"], "must be like"),
        (["--web", "0", "--web-url", "https://example.edu:port/"], "must be like"),
    ],
)
def test_a_bad_address_is_refused(capsys, flags, message):
    status, _, err = run(capsys, "serve", *flags)
    assert status == 2
    assert message in err
