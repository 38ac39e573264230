"""The course in --plain: the list of lessons, and each lesson as a conversation.

The `LessonRun` keeps the learner's place and saves their progress, just as it does on screen.
"""

from wstui.course.lessons.catalog import course, describe_progress, lesson_named, suggested_lesson
from wstui.course.lessons.files import Lesson
from wstui.course.lessons.run import LessonRun
from wstui.course.progress import Progress
from wstui.plain.attempts import InfoCommand, plain_attempt
from wstui.plain.console import Console
from wstui.plain.controls import Controls, explore
from wstui.state.cache import ResultCache
from wstui.state.scene import Scene
from wstui.util.errors import InputError
from wstui.util.text import count, join_words
from wstui.views.registry import view_named

# The words that end a step without solving it, and what each does.
_EXITS = {
    "skip": "goes on to the next step",
    "previous": "goes to the step before",
    "restart": "goes to the first step",
    "lessons": "lists the lessons",
    "leave": "leaves the course",
}


def learn_in_words(console: Console, lesson: Lesson | None, progress: Progress) -> None:
    """Give lessons until the learner leaves. With no lesson, it begins with the list."""
    cache = ResultCache()
    console.quote(progress.notices())
    lesson = lesson or _choose_lesson(console, progress)
    while lesson:
        run = LessonRun(lesson.worded_for_plain(), progress, cache)
        word = _take_lesson(console, run)
        if word == "leave":
            return
        if word == "lessons" or run.next_lesson is None:
            lesson = _choose_lesson(console, progress)
        else:
            lesson = run.next_lesson


def _choose_lesson(console: Console, progress: Progress) -> Lesson | None:
    for lesson in course():
        how_far = describe_progress(progress.record, lesson) or "not begun"
        console.say(f"Lesson {lesson.number}: {lesson.title}; {how_far}.")
    suggested = suggested_lesson(progress.record)
    while (name := console.ask(f"Lesson number, or enter for {suggested.number}")) != "leave":
        try:
            return lesson_named(name) if name else suggested
        except InputError as error:
            console.refuse(error)
    return None


def _take_lesson(console: Console, run: LessonRun) -> str:
    """Returns the word with which the learner left, or nothing if they went on from its end."""
    lesson = run.lesson
    name = f"Lesson {lesson.number}" if lesson.number else "Lesson"
    console.say(f"{name}: {lesson.title}.", lesson.heading.about)
    console.quote(["At any prompt, help says what you can type, and quit ends wstui."])
    while True:
        console.quote(run.progress.notices())
        word = _closing_page(console, run) if run.at_end else _take_step(console, run)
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
    attempt = plain_attempt(console, state, run.cache)

    def look() -> None:
        _describe(console, state.scene, run.cache)

    def repeat() -> None:
        console.say(run.text)
        attempt.pose()

    console.quote([f"Step {run.index + 1} of {len(run.lesson.steps)}."])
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


def _closing_page(console: Console, run: LessonRun) -> str:
    with console.long_work(run.cache):
        console.say("What you have learned.", *run.learned_points())
    if skipped := [str(index + 1) for index in run.unsolved_steps]:
        console.quote([f"You skipped {count(len(skipped), 'step')}: {join_words(skipped)}."])
    else:
        console.quote(["You solved every step."])
    later = run.next_lesson
    prompt = f"Enter goes on to lesson {later.number}" if later else "Enter lists the lessons"
    return _pause(console, prompt, None, run.cache)
