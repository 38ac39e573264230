"""Practice in --plain. The `Drill` chooses the questions and keeps the score, as on screen."""

from dataclasses import replace
from functools import partial

from wstui.course.practice.drill import Drill
from wstui.course.practice.exercise import Exercise
from wstui.plain.attempts import InfoCommand, PlainQuestion
from wstui.plain.console import Console
from wstui.render.figure_speech import table_in_words
from wstui.state.cache import ResultCache
from wstui.views.registry import view_named

# The words that end a question without answering it, and what each does.
_EXITS = {"skip": "gives the answer, and goes on", "stop": "ends the practice"}


def practise_in_words(console: Console, drill: Drill) -> None:
    """Ask questions until the learner stops."""
    console.quote(["Practice. Type an answer; or hint, skip, help or quit."])
    previous: Exercise | None = None
    while True:
        topic, exercise = drill.next()
        attempt = PlainQuestion(console, drill.attempt)
        pose = partial(_pose, attempt, exercise)
        attempt.info_commands["repeat"] = InfoCommand("says the question again", pose)
        if previous:
            working = partial(_show_working, console, previous)
            attempt.info_commands["working"] = InfoCommand("goes through the last one", working)
        console.quote([f"Question {drill.number}: {topic.title}, from lesson {topic.lesson}."])
        pose()
        word = attempt.converse(_EXITS)
        if word == "stop":
            return
        if word == "skip":
            drill.attempt.give_up()
            question = drill.attempt.question
            console.say(f"The answer is {question.displayed_solution}.", question.explanation)
        console.quote([f"Score: {drill.score}.", *drill.progress.notices()])
        previous = exercise


def _pose(attempt: PlainQuestion, exercise: Exercise) -> None:
    attempt.console.say(exercise.given)
    attempt.pose()


def _show_working(console: Console, exercise: Exercise) -> None:
    """Step through its picture if it has one, and otherwise read out its tables."""
    if exercise.has_picture:
        scene = exercise.question.revealed
        cache = ResultCache()
        for t in range(1, scene.t + 1):
            console.quote(view_named(scene.view).describe(replace(scene, t=t), cache))
    else:
        for table in exercise.working:
            console.quote(table_in_words(table))
    console.say(exercise.question.explanation)
