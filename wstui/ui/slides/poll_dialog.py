"""Making a poll by answering a few prompts, for a slide or for the room at once."""

from collections.abc import Callable
from dataclasses import replace
from functools import partial

from wstui.course.own_questions import checked_prompt
from wstui.decks.deck import SlidePoll
from wstui.ui.dialogs.picker import Choice
from wstui.ui.dialogs.prompt import Prompt
from wstui.ui.session import Session


def poll_choices(session: Session, made: Callable[[SlidePoll], object]) -> list[Choice]:
    """The kinds of poll, for a `Picker`. `made` may refuse a poll by raising InputError."""
    return [
        Choice(
            "next reference",
            "What happens at the next reference?",
            partial(made, SlidePoll("next reference")),
            "It asks for the working set, or in the Policies view for the pages in memory. "
            "wstui works out the answer.",
        ),
        Choice(
            "next victim",
            "Which page will the policy replace next?",
            partial(made, SlidePoll("next victim")),
            "It asks about the upper policy in the Policies view. wstui works out the answer.",
        ),
        Choice(
            "choices",
            "A question of your own, with choices",
            partial(_ask_question, session, partial(_ask_choices, session, made)),
            "You type the question, and then its choices.",
        ),
        Choice(
            "number",
            "A question of your own, whose answer is a number",
            partial(_ask_question, session, lambda poll: made(replace(poll, kind="number"))),
            "You type the question, and each student types a number.",
        ),
    ]


def _ask_question(session: Session, then: Callable[[SlidePoll], object]) -> None:
    def accept(text: str) -> None:
        then(SlidePoll(question=checked_prompt(text)))

    session.push(Prompt(session, "Question", "", accept, "what to ask the room"))


def _ask_choices(session: Session, made: Callable[[SlidePoll], object], poll: SlidePoll) -> None:
    def accept(text: str) -> None:
        # Commas part the choices only if nothing stronger does.
        separator = next((each for each in ";|" if each in text), ",")
        choices = tuple(filter(None, map(str.strip, text.split(separator))))
        made(replace(poll, choices=choices))

    session.push(Prompt(session, "Choices", "", accept, "the choices, with ; between them"))
