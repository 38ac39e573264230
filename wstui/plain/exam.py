"""A mock paper in --plain. The `Exam` keeps the answers and the marks, as on screen."""

from wstui.course.practice.exam import Exam, Item
from wstui.plain.attempts import pose_question
from wstui.plain.console import Console
from wstui.util.errors import InputError

_HELP = (
    "Type an answer. skip goes on, previous goes back, repeat says the question again, and finish "
    "goes to the end of the paper. There are no hints, and no verdicts until you hand it in."
)


def sit_exam_in_words(console: Console, exam: Exam) -> None:
    items = exam.items
    console.quote([f"Mock exam: {len(items)} questions, for {exam.most_marks} marks.", _HELP])
    index = 0
    while not exam.is_handed_in:
        if index < len(items):
            index = _ask(console, exam, items[index])
        else:
            index = _offer_to_hand_in(console, exam)
    for item in items:
        marks = f"{item.marks} of {item.topic.marks} marks"
        console.quote([f"Question {item.number}, {item.topic.title}: {marks}."])
        console.say(*item.review())
    console.say(exam.summary, exam.advice)
    console.quote(exam.progress.notices())


def _ask(console: Console, exam: Exam, item: Item) -> int:
    """Returns the index of the question to ask next."""
    question = item.exercise.question
    console.say(f"{exam.heading(item)}.", item.exercise.given)
    pose_question(console, question)
    if item.typed:
        console.quote([f"Your answer so far is {item.typed}. skip keeps it."])
    index = item.number - 1
    moves = {
        "skip": index + 1,
        "previous": max(0, index - 1),
        "repeat": index,
        "finish": len(exam.items),
    }
    while (text := console.ask("Answer")).lower() not in moves:
        if text.lower() in ("", "help", "hint", "?"):
            console.quote([question.instructions, _HELP])
            continue
        try:
            item.answer(text)
            return index + 1
        except InputError as error:
            console.refuse(error)
    return moves[text.lower()]


def _offer_to_hand_in(console: Console, exam: Exam) -> int:
    """Returns the index of the question to go back to, or one past the last."""
    console.quote([exam.blanks])
    word = console.ask("Enter hands the paper in, or type a question's number").lower()
    numbers = {str(item.number): item.number for item in exam.items}
    numbers["previous"] = len(exam.items)
    if word in ("", "finish"):
        exam.hand_in()
    return numbers[word] - 1 if word in numbers else len(exam.items)
