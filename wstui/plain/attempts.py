"""One go at a question or a goal, as prompts and replies."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass

from wstui.course.lessons.goals import Goal
from wstui.course.marking import Marked, mark
from wstui.course.question import LETTERS, Question
from wstui.plain.console import Console, EndedError
from wstui.plain.controls import Controls, in_commands
from wstui.plain.speech import spoken
from wstui.state.cache import ResultCache
from wstui.state.scene import Scene
from wstui.util.errors import InputError
from wstui.util.text import join_words

_FORMS = {
    "set": "Type the pages, with spaces between them.",
    "number": "Type a number. A fraction or a percentage will do too.",
    "choice": "Type the option's letter.",
}


@dataclass
class Attempt:
    console: Console
    # The words that end it unsolved, each with what it does.
    exits: Mapping[str, str]
    # Words that say something, and leave the question open.
    asides: Mapping[str, tuple[str, Callable[[], object]]]
    on_wrong: Callable[[], object] = lambda: None
    hints_given: int = 0

    def _aside(self, word: str, hints: Sequence[str], first: str) -> bool:
        """Whether the word asked for a hint, for help or for an aside, which has now been given."""
        if word in ("hint", "?"):
            number = self.hints_given % len(hints)
            self.console.quote([f"Hint {number + 1} of {len(hints)}. {hints[number]}"])
            self.hints_given += 1
        elif word == "help":
            words = {"hint": "gives a hint", **{w: does for w, (does, _) in self.asides.items()}}
            words |= {**self.exits, "quit": "ends wstui"}
            self.console.quote([first, *(f"{word} {does}." for word, does in words.items())])
        elif word in self.asides:
            self.asides[word][1]()
        return word in ("hint", "?", "help", *self.asides)

    def _reply(self, marked: Marked) -> bool:
        exact = f" More exactly, it is {marked.exact}." * bool(marked.exact)
        self.console.say(f"{'Right' if marked.right else 'Not yet'}.{exact} {marked.reply}")
        if not marked.right:
            self.on_wrong()
        return marked.right

    def answer(self, question: Question) -> str:
        """Returns the word that ended it, or nothing once it is solved."""
        hints = [*map(spoken, question.hints)]
        while (text := self.console.ask("Answer")).lower() not in self.exits:
            try:
                if self._aside(text.lower(), hints, _form(question)):
                    continue
                if self._reply(mark(question, text)):
                    return ""
            except InputError as error:
                if text == "q":
                    raise EndedError from None
                self.console.refuse(error) if text else self.console.quote([_nudge(question)])
        return text.lower()

    def reach(self, goal: Goal, cache: ResultCache) -> str | Scene:
        """Returns the word that ended it, or the scene that met the goal."""
        controls = Controls(self.console, goal.scene, cache)
        hints = [
            *map(spoken, goal.nudges),
            f"Type these, one a line: afresh; {in_commands(goal.solution)}; check",
        ]
        first = " ".join([*controls.help(), "check tries the goal. afresh sets the step up again."])
        while (text := self.console.ask("Command")).lower() not in self.exits:
            word = text.lower()
            try:
                if word == "q":
                    raise EndedError
                if word == "look":
                    controls.look()
                elif word in ("afresh", "tab"):
                    controls.scene = goal.scene
                    self.console.quote(["The step is set up afresh."])
                elif word == "check" or not (word or goal.watched):
                    if self._reply(goal.mark(controls.scene, cache)):
                        return controls.scene
                elif not self._aside(word, hints, first):
                    controls.obey(text)
                    if goal.watched and (marked := goal.mark(controls.scene, cache)).right:
                        self._reply(marked)
                        return controls.scene
            except InputError as error:
                self.console.refuse(error)
        return text.lower()


def pose(console: Console, challenge: Question | Goal) -> None:
    console.say(challenge.prompt)
    if isinstance(challenge, Goal):
        enter = "runs on" if challenge.watched else "checks the goal"
        console.quote(
            [f"Type each key or command on a line. Enter alone {enter}; help lists them."]
        )
        return
    options = zip(LETTERS, challenge.choices, strict=False)
    console.say(*(f"{letter}) {text}" for letter, text in options))
    if challenge.kind == "cells":
        console.quote([_form(challenge)])


def _form(question: Question) -> str:
    if question.one_page:
        return "Type one page."
    if question.kind != "cells":
        return _FORMS[question.kind]
    scene = question.scene
    times = [str(t) for t in range(max(1, scene.t - scene.asked + 1), scene.t + 1)]
    return f"Type the set for each time, {join_words(times)}, with a semicolon between sets."


def _nudge(question: Question) -> str:
    return f"{_form(question)} Or type hint, skip or help."
