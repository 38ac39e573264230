"""Practice, in words."""

from dataclasses import replace
from functools import partial

from wstui.course.practice.drill import Drill
from wstui.course.practice.exercise import Exercise
from wstui.plain import pictures
from wstui.plain.attempts import Attempt, pose
from wstui.plain.console import Console
from wstui.plain.figures import table_in_words
from wstui.state.cache import ResultCache

_EXITS = {"skip": "gives the answer, and goes on", "stop": "ends the practice"}


def practise_in_words(console: Console, drill: Drill) -> None:
    console.quote(["Practice. Type an answer; or hint, skip, help or quit."])
    before: Exercise | None = None
    while True:
        topic, exercise = drill.next()
        question = exercise.question
        console.quote([f"Question {drill.number}: {topic.title}."])
        _pose(console, exercise)
        asides = {"repeat": ("says the question again", partial(_pose, console, exercise))}
        if before:
            asides["working"] = ("goes through the last one", partial(_work, console, before))
        attempt = Attempt(console, _EXITS, asides, partial(drill.count, False))
        word = attempt.answer(question)
        if word == "stop":
            return
        if word:
            console.say(question.hints[-1], question.explanation)
        drill.count(not word and attempt.hints_given < len(question.hints))
        console.quote([f"Score: {drill.score}.", *drill.progress.notices()])
        before = exercise


def _pose(console: Console, exercise: Exercise) -> None:
    console.say(exercise.given)
    pose(console, exercise.question)


def _work(console: Console, exercise: Exercise) -> None:
    scene, cache = exercise.question.revealed, ResultCache()
    for t in range(1, scene.t + 1) if exercise.pictured else ():
        console.quote(pictures.briefly(replace(scene, t=t), cache))
    for table in () if exercise.pictured else exercise.working:
        console.quote(table_in_words(table))
    console.say(exercise.question.explanation)
