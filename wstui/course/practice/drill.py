"""A round of practice: which question comes next, the attempt at it, and the score.

The screen and --plain both drive a `Drill`. They call `next()` and give the learner's answers to
`drill.attempt`, and the drill keeps the score.
"""

from collections.abc import Sequence
from random import SystemRandom

from wstui.course.attempt import FirstTimeScore, QuestionAttempt
from wstui.course.practice.exercise import Exercise, draw_exercise
from wstui.course.practice.seeded_random import SeededRandom
from wstui.course.practice.topics import CORE, TOPICS, Topic
from wstui.course.progress import Progress, Score

# How likely a topic is to be asked next. After a mistake, it goes by the right answers since.
_WEIGHTS_AFTER_A_MISTAKE = (16, 8, 4)
_WEIGHT_UNTRIED = 3
_WEIGHT_KNOWN = 1
_TABLE_ONE_IN = 4


def _weight(score: Score) -> int:
    if score.wrong and score.streak < len(_WEIGHTS_AFTER_A_MISTAKE):
        return _WEIGHTS_AFTER_A_MISTAKE[score.streak]
    return _WEIGHT_KNOWN if score.right else _WEIGHT_UNTRIED


def describe_score(score: Score) -> str:
    tried = score.right + score.wrong
    return f"{score.right} of {tried} right" if tried else ""


class Drill:
    """It starts with a table for each core policy that the learner has not mastered.

    With a seed, earlier scores are ignored, so the same answers bring the same questions.
    """

    # The current question, once `next` has been called.
    topic: Topic
    exercise: Exercise
    attempt: QuestionAttempt

    def __init__(
        self, progress: Progress, topics: Sequence[Topic] = TOPICS, seed: int | None = None
    ) -> None:
        self.progress = progress
        self.number = 0
        self._topics = topics
        self._seed = SystemRandom().getrandbits(64) if seed is None else seed
        self._progress_for_weights = progress if seed is None else Progress(None)
        record = self._progress_for_weights.record
        self._opening = [
            topic
            for name in CORE
            for topic in topics
            if topic.name == name and record.score(name).streak < len(_WEIGHTS_AFTER_A_MISTAKE)
        ]
        self._score = FirstTimeScore()
        self._is_counted = False

    def next(self) -> tuple[Topic, Exercise]:
        """Move on to a new question, and return it."""
        self.number += 1
        self._is_counted = False
        rng = SeededRandom(f"{self._seed} {self.number}")
        is_opening = self.number <= len(self._opening)
        if is_opening:
            self.topic = self._opening[self.number - 1]
        else:
            record = self._progress_for_weights.record
            weights = (_weight(record.score(topic.name)) for topic in self._topics)
            self.topic = rng.weighted(self._topics, weights)
        form = rng.pick(self.topic.forms)
        if self.topic.table and (is_opening or rng.one_in(_TABLE_ONE_IN)):
            form = self.topic.table
        self.exercise = draw_exercise(form, rng)
        self.attempt = QuestionAttempt(self.exercise.question)
        self.attempt.on_verdict = self._count
        return self.topic, self.exercise

    def _count(self) -> None:
        """Only a question's first verdict counts."""
        self.progress.answered("practice", self.topic.name, self.attempt)
        if self._is_counted:
            return
        self._is_counted = True
        right = self.attempt.right_first_time
        self._score.add(self.attempt)
        self.progress.practise(self.topic.name, right)
        if self._progress_for_weights is not self.progress:
            self._progress_for_weights.practise(self.topic.name, right)

    @property
    def score(self) -> str:
        return str(self._score)
