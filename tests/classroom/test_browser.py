"""The page, in Chromium."""

import asyncio
import datetime
import shutil
import ssl
from contextlib import suppress
from dataclasses import replace
from urllib.parse import urlsplit

import pytest
from cryptography import x509
from cryptography.hazmat.primitives import hashes, serialization
from cryptography.hazmat.primitives.asymmetric import ec
from playwright.async_api import async_playwright, expect

from benchmarks.students import CODE
from tests.decks.test_own_material import SAMPLE
from wstui.classroom.screens.poll import PollOverlay
from wstui.course.answer_types.choices import MultipleChoice
from wstui.course.asking import next_reference_question
from wstui.course.lessons import course
from wstui.course.lessons.steps import prepare_step

CHROMIUM = shutil.which("chromium")
pytestmark = pytest.mark.skipif(not CHROMIUM, reason="needs Chromium")
PHONE = {"viewport": {"width": 390, "height": 760}, "has_touch": True, "is_mobile": True}
LAPTOP = {"viewport": {"width": 1366, "height": 700}}
MARKUP = "<img src=x onerror=alert(1)>"
expect.set_options(timeout=30_000)


@pytest.fixture
async def open_page():
    """Opens an address in a new browser. A script's error or a breach of the CSP fails the test."""
    errors = []
    async with async_playwright() as playwright:
        browser = await playwright.chromium.launch(executable_path=CHROMIUM)

        async def open_one(url, device):
            page = await browser.new_page(**device, ignore_https_errors=True)
            page.on("pageerror", errors.append)
            page.on("console", lambda message: "Policy" in message.text and errors.append(message))
            await page.goto(url)
            return page

        yield open_one
        await browser.close()
    assert errors == []


async def shows(page, selector, text):
    await expect(page.locator(selector)).to_contain_text(text)


async def tap(page, name):
    await page.get_by_role("button", name=name).first.tap()


async def is_readable(page, selector):
    """In letters of an ordinary size, on a page that is no wider than the phone."""
    size = await page.locator(selector).first.evaluate("e => getComputedStyle(e).fontSize")
    width = await page.evaluate("document.documentElement.scrollWidth")
    return float(size.removesuffix("px")) >= 16 and width <= 390


async def test_a_phone_follows_answers_sleeps_and_takes_a_lesson(lecture, open_page):
    room = await lecture(web=True)
    page = await open_page(f"{room.url}#{CODE}", PHONE)
    room.press("right*14")
    await shows(page, "#screen", "t=15/17")
    assert CODE not in page.url

    await tap(page, "your own session")
    await tap(page, "lessons")
    await tap(page, course()[0].title)
    await shows(page, "#caption", course()[0].heading.question)
    await tap(page, "begin")
    step = prepare_step(course()[0], 0, room.session.cache)
    await shows(page, "#caption", step.text)
    assert await is_readable(page, "#caption")

    room.press("Q enter")
    await shows(page, "#notice", "Poll")
    await tap(page, "watch the lecture")
    await shows(page, "#question", "At time 16")
    await page.fill("#typed", "6 2 1")
    await tap(page, "Send")
    await shows(page, "#reply", "You answered {1 2 6}")

    # Asleep, the page loses its socket, and may be thrown away and loaded again.
    (guest,) = room.room.guests
    guest.screen._transport.socket.transport.abort()
    await room.until(lambda: not room.room.present)
    room.press("enter")
    await shows(page, "#reply", "Right.")
    await page.reload()
    await shows(page, "#reply", "Right.")
    await shows(page, "#summary", "1 of 1 had it")
    await tap(page, "your own session")
    await shows(page, "#caption", step.text)
    await tap(page, "next step")
    await shows(page, "#caption", "kept on the disk")
    await tap(page, "next step")
    await shows(page, "#question", "Keep starting programs")
    await tap(page, "hint")
    await shows(page, "#reply", "Hint 1")

    room.press("enter")
    question = next_reference_question(room.session.scene, room.session.cache)
    choices = (MARKUP, "x" * 90)
    question = replace(
        question, prompt=MARKUP, answer_type=MultipleChoice(), choices=choices, answer=MARKUP
    )
    room.session.push(PollOverlay(room.session.overlays[0], question, MARKUP))
    room.press()
    await tap(page, "watch the lecture")
    await shows(page, "#question", MARKUP)
    assert await is_readable(page, "#choices button")
    await tap(page, MARKUP)
    await shows(page, "#reply", MARKUP)
    room.press("enter")
    await shows(page, "#tally", MARKUP)
    assert await page.locator("img").count() == 0


async def test_a_phones_picture_leaves_out_what_the_page_says(lecture, open_page):
    room = await lecture(web=True)
    phone = await open_page(f"{room.url}#{CODE}", PHONE)
    laptop = await open_page(f"{room.url}#{CODE}", LAPTOP)
    room.press(f"o type:{SAMPLE} enter pagedown")
    await shows(phone, "#caption", "and frames")
    await expect(phone.locator("#picture")).to_be_hidden()
    for keys, words in [("pagedown", "0 of 2 answered"), ("enter enter", "(1 of 3)")]:
        room.press(keys)
        await shows(phone, "#words", words)
        await shows(laptop, "#screen", words)
        picture = await phone.locator("#screen").inner_text()
        assert "frame 3" in picture
        assert not {"answered", "Belady", "Watching", "leave"} & set(picture.split())
        assert "leave" in await laptop.locator("#screen").inner_text()


def self_signed(folder):
    key = ec.generate_private_key(ec.SECP256R1())
    name = x509.Name.from_rfc4514_string("CN=127.0.0.1")
    now = datetime.datetime.now(datetime.UTC)
    builder = x509.CertificateBuilder(
        name, name, key.public_key(), 1, now, now + datetime.timedelta(1)
    )
    pem = serialization.Encoding.PEM
    (folder / "proxy.pem").write_bytes(
        builder.sign(key, hashes.SHA256()).public_bytes(pem)
        + key.private_bytes(pem, serialization.PrivateFormat.PKCS8, serialization.NoEncryption())
    )
    context = ssl.SSLContext(ssl.PROTOCOL_TLS_SERVER)
    context.load_cert_chain(folder / "proxy.pem")
    return context


async def https_proxy(port, folder):
    """It passes on only the requests under /class/, without that prefix."""

    async def copy(reader, writer):
        with suppress(OSError):
            while data := await reader.read(1 << 16):
                writer.write(data)
        writer.close()

    async def forward(reader, writer):
        line = await reader.readline()
        if not line.startswith(b"GET /class/"):
            writer.close()
            return
        inner_reader, inner_writer = await asyncio.open_connection("127.0.0.1", port)
        inner_writer.write(line.replace(b"/class", b"", 1))
        await asyncio.gather(copy(reader, inner_writer), copy(inner_reader, writer))

    return await asyncio.start_server(forward, "127.0.0.1", 0, ssl=self_signed(folder))


async def test_a_laptop_behind_a_proxy_needs_only_its_keyboard(lecture, open_page, tmp_path):
    room = await lecture(web=True, wrong_code_seconds=0)
    proxy = await https_proxy(urlsplit(room.url).port, tmp_path)
    page = await open_page(f"https://127.0.0.1:{proxy.sockets[0].getsockname()[1]}/class/", LAPTOP)
    await page.keyboard.type("guess\n")
    await shows(page, "#status", "not the code")
    await page.keyboard.press("ControlOrMeta+a")
    await page.keyboard.type(f"{CODE}\n")
    await shows(page, "#screen", "t=1/17")

    terminal = await room.join()
    for keys, words in [("end", "t=17/17"), ("3", "[3 Curves]"), ("1 home", "t=1/17")]:
        room.press(keys)
        await room.until(lambda words=words: words in terminal.screen)
        await shows(page, "#screen", words)
        rows = await page.locator("#screen > span").all_text_contents()
        assert "\n".join(row.rstrip() for row in rows) == terminal.screen

    room.press("Q enter")
    await expect(page.locator("#typed")).to_be_focused()
    await page.keyboard.type("1 3\n")
    await shows(page, "#reply", "You answered {1 3}")
    room.press("escape")
    await page.keyboard.press("W")
    await page.keyboard.press("End")
    await shows(page, "#screen", "t=17/17")
    await page.keyboard.press("e")
    await expect(page.locator("#typed")).to_be_focused()
    await page.keyboard.type("7 8 9\n")
    await shows(page, "#screen", "/3")
    await page.locator("#screen").get_by_text("Curves").click(position={"x": 20, "y": 5})
    await shows(page, "#screen", "[3 Curves]")

    room.room.close()
    await shows(page, "#status", "The class has ended")
    proxy.close()
