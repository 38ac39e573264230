"""`wstui --plain`: describes the scene, takes commands, and leads to the lessons and practice."""

from collections.abc import Callable

from wstui.course.asking import prediction, up_to_first_asked
from wstui.course.attempt import QuestionAttempt
from wstui.course.practice.drill import Drill
from wstui.course.progress import Progress
from wstui.plain.attempts import PlainQuestion
from wstui.plain.console import Console
from wstui.plain.controls import Controls, explore
from wstui.plain.lessons import learn_in_words
from wstui.plain.practice import practise_in_words
from wstui.state.cache import ResultCache
from wstui.state.scene import Scene
from wstui.util.errors import InputError
from wstui.util.paths import progress_path


def play_in_words(
    console: Console,
    scene: Scene,
    cache: ResultCache,
    refresh: Callable[[Scene], Scene] = lambda scene: scene,
) -> None:
    """`refresh` brings the scene up to date with any saved file, before each command."""
    controls = Controls(console, scene, cache)

    def on_answer() -> None:
        controls.scene = refresh(controls.scene)

    console.on_answer = on_answer
    while True:
        offer = controls.view.plain_commands.invitation
        controls.look()
        console.quote([f"{offer} Type help for the commands, or quit."])
        word = explore(controls, ["h", "lessons", "practice"])
        if word == "h":
            _predict(controls)
        elif word == "lessons":
            learn_in_words(console, None, Progress(progress_path()))
        else:
            practise_in_words(console, Drill(Progress(progress_path())))


def _predict(controls: Controls) -> None:
    """Ask what comes after t, as the key h does, and move on to the last column that was asked."""
    console = controls.console
    question = None
    try:
        with console.long_work(controls.cache):
            question = prediction(controls.scene, controls.cache)
    except InputError as error:
        console.refuse(error)
    if question is None:
        return
    attempt = PlainQuestion(console, QuestionAttempt(question))
    attempt.pose()
    attempt.converse({"skip": "gives the answer", "stop": "does the same"})
    controls.scene = up_to_first_asked(attempt.state.scene)
