"""An attempt at a question or a goal in --plain, as prompts and replies.

The rules are in `wstui.course.attempt`. `plain_attempt` gives the object that talks the learner
through one: call its `pose` to say what is wanted, and then `converse`.
"""

from abc import ABC, abstractmethod
from collections.abc import Callable, Mapping, Sequence
from typing import NamedTuple

from wstui.course.attempt import Attempt, QuestionAttempt
from wstui.course.lessons.goals import GoalAttempt
from wstui.course.question import Marked, Question
from wstui.plain.console import Console, EndedError
from wstui.plain.controls import Controls, in_commands
from wstui.render.speech import spoken
from wstui.state.cache import ResultCache
from wstui.util.errors import InputError


class InfoCommand(NamedTuple):
    """A word, such as `repeat`, that says something and leaves the question open."""

    help: str
    run: Callable[[], object]


class PlainAttempt(ABC):
    def __init__(self, console: Console, state: Attempt) -> None:
        self.console = console
        self.state = state
        self.info_commands: dict[str, InfoCommand] = {}

    @property
    @abstractmethod
    def prompt(self) -> str:
        """What stands before each line that the learner types."""

    @abstractmethod
    def pose(self) -> None:
        """Say what is wanted."""

    @abstractmethod
    def _instructions(self) -> str:
        """What `help` says first."""

    @abstractmethod
    def _hints(self) -> Sequence[str]:
        """The challenge's hints, worded for a listener."""

    @abstractmethod
    def _take(self, text: str) -> None:
        """Act on a line that is none of the common words. Raises InputError to refuse it."""

    def converse(self, exits: Mapping[str, str]) -> str:
        """Take lines until the attempt is solved, and return nothing; or return a word of `exits`.

        `exits` gives each word that ends the attempt unsolved, with what it does.
        """
        while not self.state.finished:
            text = self.console.ask(self.prompt)
            word = text.lower()
            if word in exits:
                return word
            try:
                if word in ("hint", "?"):
                    self._give_hint()
                elif word == "help":
                    self._give_help(exits)
                elif word in self.info_commands:
                    self.info_commands[word].run()
                else:
                    self._take(text)
            except InputError as error:
                self.console.refuse(error)
        return ""

    def _give_hint(self) -> None:
        hints = self._hints()
        index = self.state.next_hint()
        self.console.quote([f"Hint {index + 1} of {len(hints)}. {hints[index]}"])

    def _give_help(self, exits: Mapping[str, str]) -> None:
        words = {"hint": "gives a hint"}
        words |= {word: command.help for word, command in self.info_commands.items()}
        words |= {**exits, "quit": "ends wstui"}
        sentences = [f"{word} {does}." for word, does in words.items()]
        self.console.quote([self._instructions(), *sentences])

    def _reply(self, marked: Marked) -> None:
        verdict = "Right." if marked.right else "Not yet."
        if marked.exact:
            verdict += f" More exactly, it is {marked.exact}."
        self.console.say(f"{verdict} {marked.reply}")


def pose_question(console: Console, question: Question) -> None:
    options = [f"{letter}) {text}" for letter, text in question.lettered_choices]
    console.say(question.prompt, *options)
    if not question.answer_type.self_explanatory:
        console.quote([question.instructions])


class PlainQuestion(PlainAttempt):
    state: QuestionAttempt

    @property
    def prompt(self) -> str:
        return self.state.question.part or "Answer"

    def pose(self) -> None:
        pose_question(self.console, self.state.question)
        self._describe_part()

    def _describe_part(self) -> None:
        question = self.state.question
        if words := question.answer_type.describe_part(question):
            self.console.say(words)

    def _instructions(self) -> str:
        return self.state.question.instructions

    def _hints(self) -> Sequence[str]:
        return [spoken(hint) for hint in self.state.question.hints]

    def _take(self, text: str) -> None:
        if not text:
            self.console.quote([f"{self._instructions()} Or type hint, skip or help."])
            return
        try:
            marked = self.state.submit(text)
        except InputError:
            # It is tried as an answer first, since a page may be called q.
            if text == "q":
                raise EndedError from None
            raise
        self._reply(marked)
        if marked.rest:
            self._describe_part()


class PlainGoal(PlainAttempt):
    prompt = "Command"
    state: GoalAttempt

    def __init__(self, console: Console, state: GoalAttempt, cache: ResultCache) -> None:
        super().__init__(console, state)
        self._goal = state.goal
        self._controls = Controls(console, state.goal.scene, cache)
        self.info_commands["look"] = InfoCommand("describes the picture", self._controls.look)

    def pose(self) -> None:
        self.console.say(self._goal.prompt)
        enter = "runs on" if self._goal.watched else "checks the goal"
        self.console.quote(
            [f"Type each key or command on a line. Enter alone {enter}; help lists them."]
        )

    def _instructions(self) -> str:
        own = "check tries the goal. afresh sets the step up again."
        return " ".join([*self._controls.help(), own])

    def _hints(self) -> Sequence[str]:
        solution = f"Type these, one a line: afresh; {in_commands(self._goal.solution)}; check"
        return [*map(spoken, self._goal.clues), solution]

    def _take(self, text: str) -> None:
        word = text.lower()
        controls = self._controls
        if word == "q":
            raise EndedError
        if word in ("afresh", "tab"):
            controls.scene = self._goal.scene
            self.console.quote(["The step is set up afresh."])
        elif word == "check" or (not word and not self._goal.watched):
            with self.console.long_work(controls.cache):
                self._reply(self.state.submit(controls.scene))
        else:
            controls.obey(text)
            with self.console.long_work(controls.cache):
                self.state.watch(controls.scene)
            if self.state.result:
                self._reply(self.state.result)


def plain_attempt(console: Console, attempt: Attempt, cache: ResultCache) -> PlainAttempt:
    if isinstance(attempt, GoalAttempt):
        return PlainGoal(console, attempt, cache)
    assert isinstance(attempt, QuestionAttempt)
    return PlainQuestion(console, attempt)
