"""`wstui --plain`: describes the scene, takes commands, and leads to the lessons and practice."""

from wstui.course.practice.drill import Drill
from wstui.course.progress import Progress, progress_path
from wstui.plain.console import Console
from wstui.plain.controls import Controls, explore
from wstui.plain.lessons import learn_in_words
from wstui.plain.practice import practise_in_words
from wstui.state.cache import ResultCache
from wstui.state.scene import Scene


def play_in_words(console: Console, scene: Scene, cache: ResultCache) -> None:
    controls = Controls(console, scene, cache)
    while True:
        offer = controls.view.plain_commands.invitation
        controls.look()
        console.quote([f"{offer} Type help for the commands, or quit."])
        if explore(controls, ["lessons", "practice"]) == "lessons":
            learn_in_words(console, None, Progress(progress_path()))
        else:
            practise_in_words(console, Drill(Progress(progress_path())))
