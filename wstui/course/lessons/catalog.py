"""Where a learner stands in the course, and where they should go on."""

from wstui.course.lessons.files import Lesson, course
from wstui.course.progress import Record


def standing_in_words(record: Record, lesson: Lesson) -> str:
    standing, steps = record.standing(lesson.id), len(lesson.steps)
    if standing.done:
        return "done"
    solved = len(set(standing.solved) & set(range(steps)))
    return f"{solved} of {steps} solved" if standing in record.lessons else ""


def suggested(record: Record) -> Lesson:
    """The lesson visited last or, if that is done, the next that is not."""
    ids = [lesson.id for lesson in course()]
    latest = next((ids.index(s.id) for s in reversed(record.lessons) if s.id in ids), 0)
    in_turn = (*course()[latest:], *course()[:latest])
    return next((one for one in in_turn if not record.standing(one.id).done), course()[0])


def resumed_at(record: Record, lesson: Lesson) -> int:
    """The step where they left off; or, if that was the end, the first that is unsolved."""
    standing, steps = record.standing(lesson.id), range(len(lesson.steps))
    unsolved = (index for index in steps if index not in standing.solved)
    return standing.step if standing.step in steps else next(unsolved, 0)
