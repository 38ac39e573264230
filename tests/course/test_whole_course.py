"""Every lesson in lessons/, taken by keyboard in the real app, wrong answers included."""

import asyncio
from pathlib import Path

from textual import events

from tests.driving import run
from tests.learning import cache_for, each_lesson
from wstui.cli.learn import lesson_problems
from wstui.course.lessons.catalog import course
from wstui.course.lessons.files import read_lesson
from wstui.course.lessons.goals import Goal
from wstui.course.progress import Progress
from wstui.course.question import LETTERS
from wstui.course.values import show
from wstui.render.line import plain_text
from wstui.state.cache import ResultCache
from wstui.state.scene import Scene
from wstui.ui.course.contents import take
from wstui.ui.files import Files
from wstui.ui.keymap import new_session
from wstui.ui.textual_app import WstuiApp
from wstui.util.paths import progress_path

EVERY_VIEW = Path(__file__).with_name("every_view.toml")


class Learner:
    def __init__(self, pilot):
        self.pilot, self.session = pilot, pilot.app.session
        self.screen = ""

    async def press(self, *keys):
        """In a burst: Pilot.press waits for an idle processor after each key."""
        for key in keys:
            name, character = ("space", " ") if key in (" ", "space") else (key, None)
            self.pilot.app.post_message(events.Key(name, key if len(key) == 1 else character))
        await self.pilot.pause(0)
        await self.settle()
        self.screen = " ".join(plain_text(self.session.frame()).split())
        return self.screen

    async def settle(self):
        """Until a frame wants no work."""
        while self.session.cache.runner and self.session.frame() and self.busy:
            while self.busy:
                await asyncio.sleep(0.005)

    @property
    def busy(self):
        return self.session.busy or self.session.cache.busy

    @property
    def attempt(self):
        return self.session.overlays[0].run.attempt

    async def answer(self, question, value):
        if question.answer_type.name == "choice":
            return await self.press(LETTERS[question.choices.index(value)], "enter")
        if question.answer_type.name != "cells":
            return await self.press(
                *(f"{value:.6f}" if type(value) is float else show(value)), "enter"
            )
        keys = []
        for column in value:
            keys += ["up"] * len(question.pages)
            for page in question.pages:
                keys += ["space"] * (page in column) + ["down"]
            keys.append("right")
        return await self.press(*keys, "enter")

    async def solve_question(self, question):
        if question.answer_type.name not in ("cells", "number", "choice", "set", "page"):
            # Its own tests try wrong answers.
            await self.press(*question.solution)
            await self.press("enter")
            return
        if question.answer_type.name == "cells":
            wrong = await self.press("enter")
        elif question.slips and not question.within:
            wrong = await self.answer(question, question.slips[0].value)
        elif question.answer_type.name == "number":
            wrong = await self.answer(question, -1000)
        elif question.answer_type.name == "choice":
            wrong = await self.answer(question, min({*question.choices} - {question.answer}))
        else:
            nothing = frozenset() if question.answer else frozenset(question.pages[:1])
            wrong = await self.answer(question, nothing)
        assert "Not yet." in wrong
        assert not self.attempt.solved
        await self.answer(question, question.answer)

    async def solve_goal(self, goal):
        assert "Not yet." in await self.press("enter")
        for move in goal.solution:
            if self.attempt.solved:
                return
            await self.make(move)
        if not self.attempt.solved:
            await self.press("enter")

    async def make(self, move):
        scene = self.session.scene
        if move.verb == "press":
            for _ in range(move.times):
                await self.press(move.name)
        elif move.verb == "edit":
            await self.press("e", "ctrl+u", *move.text, "enter")
        elif move.verb == "set":
            await self.press(":", *f"set {move.name}", "enter")
            await self.press(*move.text, "enter")
        elif scene.view == "memory":
            await self.press("g", *str(scene.memory.tick + move.times), "enter")
        else:
            last = len(self.session.cache.trace(scene.source))
            await self.press("g", *str(min(last, scene.t + move.times)), "enter")

    async def take(self, lesson):
        screen = await self.press()
        if lesson.heading.question:
            assert "to begin" in screen
            screen = await self.press("enter")
        for number in range(1, len(lesson.steps) + 1):
            assert f"Step {number} of {len(lesson.steps)}" in screen
            assert lesson.title in screen
            if lesson.steps[number - 1].script.kind == "read":
                screen = await self.press("enter")
                continue
            challenge = self.attempt.challenge
            assert challenge.prompt in screen
            for hint in challenge.hints:
                assert hint in await self.press("?")
            solve = self.solve_goal if isinstance(challenge, Goal) else self.solve_question
            await solve(challenge)
            assert f"Right. {self.attempt.result.reply}".strip() in self.screen
            if "enter twice" in self.screen:
                await self.press("enter")
            screen = await self.press("enter")
        assert "You solved every step." in self.screen


def app_for_learner(cache):
    session = new_session(Scene(), cache, Files(cache))
    # Time passes only by the keys, so that every run is the same.
    session.beat = lambda: None
    return WstuiApp(session)


@each_lesson
async def test_a_lesson_passes_its_check_and_can_be_taken_by_keyboard(lesson):
    cache = cache_for(lesson.number)
    assert lesson_problems(lesson, course(), cache) == []
    async with app_for_learner(cache).run_test(size=(80, 23)) as pilot:
        # The check has done the work. The next test waits for it, as a learner does.
        cache.runner = None
        learner = Learner(pilot)
        await learner.press("L", *str(lesson.number), "enter")
        await learner.take(lesson)
    assert Progress(progress_path()).record.lesson(lesson.id).done


async def test_a_lecturers_file_can_use_every_view():
    lesson, app = read_lesson(EVERY_VIEW), app_for_learner(ResultCache())
    async with app.run_test(size=(80, 23)) as pilot:
        take(app.session, lesson)
        await Learner(pilot).take(lesson)


def test_a_lecturers_file_passes_its_check(capsys):
    status, out, err = run(capsys, "learn", "--check", EVERY_VIEW)
    assert (status, err, out.count("all sound")) == (0, "", 1)


def test_the_check_covers_the_course_unless_given_a_path(capsys, monkeypatch):
    monkeypatch.setattr("wstui.cli.learn.find_problems", lambda lesson, _: [f"<{lesson.id}>"])
    status, _, err = run(capsys, "learn", "--check")
    assert status == 2 and all(f"<{lesson.id}>" in err for lesson in course())
