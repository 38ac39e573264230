"""The course, in words."""

from wstui.course.lessons.catalog import resumed_at, standing_in_words, suggested
from wstui.course.lessons.files import Lesson, course, following, lesson_named
from wstui.course.lessons.goals import Goal
from wstui.course.lessons.steps import learned, task
from wstui.course.progress import Progress
from wstui.plain import pictures
from wstui.plain.attempts import Attempt, pose
from wstui.plain.console import Console
from wstui.plain.controls import Controls, explore
from wstui.state.cache import ResultCache
from wstui.state.scene import Scene
from wstui.util.errors import InputError
from wstui.util.text import count, join_words

_EXITS = {
    "skip": "goes on to the next step",
    "previous": "goes to the step before",
    "restart": "goes to the first step",
    "lessons": "lists the lessons",
    "leave": "leaves the course",
}


def learn_in_words(console: Console, lesson: Lesson | None, progress: Progress) -> None:
    """Until the learner leaves. With no lesson, it begins with the list."""
    cache = ResultCache()
    console.quote(progress.notices())
    lesson = lesson or _choose(console, progress)
    while lesson:
        word = _take(console, lesson, progress, cache)
        if word == "leave":
            return
        lesson = (not word and following(lesson)) or _choose(console, progress)


def _choose(console: Console, progress: Progress) -> Lesson | None:
    for lesson in course():
        standing = standing_in_words(progress.record, lesson) or "not begun"
        console.say(f"Lesson {lesson.number}: {lesson.title}; {standing}.")
    usual = suggested(progress.record)
    while (name := console.ask(f"Lesson number, or enter for {usual.number}")) != "leave":
        try:
            return lesson_named(name) if name else usual
        except InputError as error:
            console.refuse(error)
    return None


def _take(console: Console, lesson: Lesson, progress: Progress, cache: ResultCache) -> str:
    """Returns the word with which the learner left, or nothing if they went on from its end."""
    name = f"Lesson {lesson.number}" if lesson.number else "Lesson"
    console.say(f"{name}: {lesson.title}.", lesson.heading.about)
    console.quote(["At any prompt, help says what you can type, and quit ends wstui."])
    index, steps = resumed_at(progress.record, lesson), len(lesson.steps)
    while True:
        progress.visit(lesson.id, index)
        console.quote(progress.notices())
        if index < steps:
            word = _step(console, lesson, index, progress, cache)
        else:
            word = _closing(console, lesson, progress, cache)
        if word in ("lessons", "leave") or (index == steps and not word):
            return word
        index = {"previous": max(0, index - 1), "restart": 0}.get(word, index + 1)


def _step(
    console: Console, lesson: Lesson, index: int, progress: Progress, cache: ResultCache
) -> str:
    prepared = task(lesson.by_ear, index, cache)
    challenge = prepared.challenge

    def look() -> None:
        console.quote(pictures.in_full(challenge.scene, cache))

    def repeat() -> None:
        console.say(prepared.text)
        pose(console, challenge)

    console.quote([f"Step {index + 1} of {len(lesson.steps)}."])
    look()
    repeat()
    asides = {"repeat": ("says the step again", repeat), "look": ("describes the picture", look)}
    if not isinstance(challenge, Goal):
        asides["tab"] = ("does the same", look)
    attempt = Attempt(console, _EXITS, asides)
    if isinstance(challenge, Goal):
        reached = attempt.reach(challenge, cache)
        outcome = reached if isinstance(reached, str) else challenge.revealed(reached, cache)
    else:
        outcome = attempt.answer(challenge) or challenge.revealed
    if isinstance(outcome, str):
        return outcome
    progress.solve(lesson.id, index, len(lesson.steps))
    return _pause(console, "Enter goes on", outcome, cache)


def _pause(console: Console, prompt: str, scene: Scene | None, cache: ResultCache) -> str:
    """Wait, so that the reply is heard before the next step; and let the learner look around."""
    while (word := console.ask(prompt).lower()) not in ("", "next", *_EXITS):
        if scene and word in ("look", "explore"):
            console.quote(pictures.in_full(scene, cache))
            if word == "explore":
                console.quote(["Play freely. Type return to go back to the lesson."])
                explore(Controls(console, scene, cache), ["return"])
        else:
            words = [*(("look", "explore") if scene else ()), *list(_EXITS)[1:], "quit"]
            console.quote([f"Press enter, or type {join_words(words, 'or')}."])
    return "" if word in ("next", "skip") else word


def _closing(console: Console, lesson: Lesson, progress: Progress, cache: ResultCache) -> str:
    console.say("What you have learned.", *learned(lesson, cache))
    solved = progress.record.standing(lesson.id).solved
    skipped = [str(step + 1) for step in range(len(lesson.steps)) if step not in solved]
    which = f"You skipped {count(len(skipped), 'step')}: {join_words(skipped)}."
    console.quote([which if skipped else "You solved every step."])
    later = following(lesson)
    prompt = f"Enter goes on to lesson {later.number}" if later else "Enter lists the lessons"
    return _pause(console, prompt, None, cache)
