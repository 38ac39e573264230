"""The course in --plain: the list of lessons, and each lesson as a conversation.

The `LessonRun` keeps the learner's place and saves their progress, just as it does on screen.
"""

from wstui.course.lessons.catalog import (
    describe_length,
    describe_progress,
    lesson_named,
    lessons_off,
    lessons_on,
    next_on_route,
    route_of,
    suggested_lesson,
)
from wstui.course.lessons.files import Lesson
from wstui.course.lessons.layout import TODAY
from wstui.course.lessons.routes import ROUTES
from wstui.course.lessons.run import LessonRun
from wstui.course.progress import Progress
from wstui.plain.attempts import InfoCommand, plain_attempt
from wstui.plain.console import Console
from wstui.plain.controls import Controls, explore
from wstui.state.cache import ResultCache
from wstui.state.scene import Scene
from wstui.util.errors import InputError
from wstui.util.text import join_words
from wstui.views.registry import view_named

# The words that end a step without solving it, and what each does.
_EXITS = {
    "skip": "goes on to the next step",
    "previous": "goes to the step before",
    "restart": "goes to the first step",
    "lessons": "lists the lessons",
    "leave": "leaves the course",
}


def learn_in_words(
    console: Console, lesson: Lesson | None, progress: Progress, index: int | None = None
) -> None:
    """Give lessons until the learner leaves. With no lesson, it begins with the list.

    `index` is the step to begin at, if not the one where the learner left off.
    """
    cache = ResultCache()
    console.quote(progress.notices())
    lesson = lesson or _choose_lesson(console, progress)
    while lesson:
        run = LessonRun(lesson.worded_for_plain(), progress, cache)
        if index is not None:
            run.go_to(index)
            index = None
        word = _take_lesson(console, run)
        if word == "leave":
            return
        if word != "lessons" and run.leads_to_routes:
            if not _choose_route(console, progress):
                return
            lesson = run.next_lesson or next_on_route(progress.record)
        elif word == "lessons" or run.next_lesson is None:
            lesson = _choose_lesson(console, progress)
        else:
            lesson = run.next_lesson


def _choose_route(console: Console, progress: Progress) -> bool:
    """Returns False if the learner leaves instead."""
    for route in ROUTES.values():
        console.say(f"The {route.name} route has {describe_length(route)}.", route.about)
    usual = progress.record.route or next(iter(ROUTES))
    prompt = f"Type {join_words(list(ROUTES), 'or')}, or enter for {usual}"
    while (name := console.ask(prompt).lower() or usual) != "leave":
        if name in ROUTES:
            progress.choose_route(name)
            console.quote([f"You are on the {name} route. The list of lessons can change that."])
            return True
    return False


def _list_lessons(console: Console, progress: Progress) -> None:
    route = route_of(progress.record)
    groups = {
        f"The {route.name} route has {describe_length(route)}.": lessons_on(route),
        "These lessons are not on this route.": lessons_off(route),
    }
    for heading, lessons in groups.items():
        if lessons:
            console.say(heading)
        for lesson in lessons:
            how_far = describe_progress(progress.record, lesson) or "not begun"
            console.say(f"Lesson {lesson.number}: {lesson.title}; {how_far}.")
    console.quote(["Type route to change to another route."])


def _choose_lesson(console: Console, progress: Progress) -> Lesson | None:
    _list_lessons(console, progress)
    while True:
        suggested = suggested_lesson(progress.record)
        name = console.ask(f"Lesson number, or enter for {suggested.number}")
        if name == "leave":
            return None
        if name.lower() == "route":
            if not _choose_route(console, progress):
                return None
            _list_lessons(console, progress)
            continue
        try:
            return lesson_named(name) if name else suggested
        except InputError as error:
            console.refuse(error)


def _take_lesson(console: Console, run: LessonRun) -> str:
    """Returns the word with which the learner left, or nothing if they went on from its end."""
    lesson = run.lesson
    name = "Lesson" if lesson.number is None else f"Lesson {lesson.number}"
    console.say(f"{name}: {lesson.title}.", lesson.heading.about)
    console.quote(["At any prompt, help says what you can type, and quit ends wstui."])
    while True:
        console.quote(run.progress.notices())
        if run.at_opening:
            word = _opening_page(console, run)
        elif run.at_end:
            word = _closing_page(console, run)
        else:
            word = _take_step(console, run)
        if word in ("lessons", "leave"):
            return word
        if word == "previous":
            run.previous_step()
        elif word == "restart":
            run.restart()
        elif run.at_end:
            return ""
        else:
            run.next_step()


def _take_step(console: Console, run: LessonRun) -> str:
    """Returns the word of `_EXITS` that ended it, or nothing to go on."""
    with console.long_work(run.cache):
        run.start_step()
    state = run.attempt
    if state is None:
        # The learner stopped the work.
        return _pause(console, "Enter skips this step", None, run.cache)
    console.quote([f"Step {run.index + 1} of {len(run.lesson.steps)}."])
    if run.is_reading:
        _describe(console, state.scene, run.cache)
        console.say(run.text)
        return _pause(console, "Enter goes on", state.scene, run.cache)
    attempt = plain_attempt(console, state, run.cache)

    def look() -> None:
        _describe(console, state.scene, run.cache)

    def repeat() -> None:
        console.say(run.text)
        attempt.pose()

    look()
    repeat()
    commands = {"repeat": InfoCommand("says the step again", repeat)}
    if "look" not in attempt.info_commands:
        # A goal has its own, for the scene that the learner is changing.
        commands["look"] = InfoCommand("describes the picture", look)
        commands["tab"] = InfoCommand("does the same", look)
    attempt.info_commands = commands | attempt.info_commands
    return attempt.converse(_EXITS) or _pause(console, "Enter goes on", state.scene, run.cache)


def _describe(console: Console, scene: Scene, cache: ResultCache) -> None:
    with console.long_work(cache):
        console.quote(view_named(scene.view).describe_fully(scene, cache))


def _pause(console: Console, prompt: str, scene: Scene | None, cache: ResultCache) -> str:
    """Wait, so that the reply is heard before the next step, and let the learner look at `scene`.

    Returns a word of `_EXITS`, or nothing to go on.
    """
    offered = ["previous", "restart", "lessons", "leave", "quit"]
    if scene:
        offered = ["look", "explore", *offered]
    while True:
        word = console.ask(prompt).lower()
        if word in ("", "next", "skip"):
            return ""
        if word in _EXITS:
            return word
        if scene and word == "look":
            _describe(console, scene, cache)
        elif scene and word == "explore":
            _describe(console, scene, cache)
            console.quote(["Play freely. Type return to go back to the lesson."])
            explore(Controls(console, scene, cache), ["return"])
        else:
            console.quote([f"Press enter, or type {join_words(offered, 'or')}."])


def _opening_page(console: Console, run: LessonRun) -> str:
    with console.long_work(run.cache):
        question, today = run.opening_words()
        console.say(question)
        if today:
            console.say(f"{TODAY}.", today)
    return _pause(console, "Enter begins", None, run.cache)


def _closing_page(console: Console, run: LessonRun) -> str:
    with console.long_work(run.cache):
        console.say("What you have learned.", *run.learned_points())
    console.quote([run.describe_unsolved()])
    later = run.next_lesson
    prompt = f"Enter goes on to lesson {later.number}" if later else "Enter lists the lessons"
    if run.leads_to_routes:
        prompt = "Enter goes on to choose a route"
    return _pause(console, prompt, None, run.cache)
