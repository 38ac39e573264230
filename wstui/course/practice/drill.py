"""One sitting of practice: which question comes next, and the score."""

from collections.abc import Sequence
from random import SystemRandom

from wstui.course.practice.exercise import Exercise, drawn
from wstui.course.practice.seeded_random import SeededRandom
from wstui.course.practice.topics import TOPICS, Topic
from wstui.course.progress import Progress, Score

# By the right answers since the last wrong one.
_AFTER_A_MISTAKE = (16, 8, 4)
_UNTRIED, _KNOWN = 3, 1


def weight(score: Score) -> int:
    if score.wrong and score.streak < len(_AFTER_A_MISTAKE):
        return _AFTER_A_MISTAKE[score.streak]
    return _KNOWN if score.right else _UNTRIED


def score_in_words(score: Score) -> str:
    tried = score.right + score.wrong
    return f"{score.right} of {tried} right" if tried else ""


class Drill:
    """With a seed, earlier sittings are left out, so the same answers bring the same questions."""

    def __init__(
        self, progress: Progress, topics: Sequence[Topic] = TOPICS, seed: int | None = None
    ) -> None:
        self.progress, self._topics = progress, topics
        self._seed = SystemRandom().getrandbits(64) if seed is None else seed
        self._weighing = progress if seed is None else Progress(None)
        self.number = self._right = self._answered = 0
        self._counted = False

    def next(self) -> tuple[Topic, Exercise]:
        self.number, self._counted = self.number + 1, False
        dice, record = SeededRandom(f"{self._seed} {self.number}"), self._weighing.record
        weights = (weight(record.score(topic.name)) for topic in self._topics)
        self._topic = dice.weighted(self._topics, weights)
        return self._topic, drawn(dice.pick(self._topic.forms), dice)

    def count(self, right: bool) -> None:
        """Only a question's first verdict counts."""
        if not self._counted:
            self._counted = True
            self._right, self._answered = self._right + right, self._answered + 1
            for progress in {self.progress, self._weighing}:
                progress.practise(self._topic.name, right)

    @property
    def score(self) -> str:
        return f"{self._right} of {self._answered} right first time" if self._answered else ""
