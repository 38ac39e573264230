"""`wstui practice`: unlimited exam-style questions."""

import argparse
from functools import partial

from wstui.cli.flags import a_whole, add_plain, checked
from wstui.cli.output import add_format, emit, in_ascii, notify
from wstui.cli.screen import attach_terminal, launch
from wstui.course.practice.drill import Drill, describe_score
from wstui.course.practice.exam import Exam
from wstui.course.practice.topics import TOPICS, topics_named
from wstui.course.progress import Progress
from wstui.plain.console import conversation
from wstui.plain.exam import sit_exam_in_words
from wstui.plain.practice import practise_in_words
from wstui.render.table import Table
from wstui.state.cache import ResultCache
from wstui.state.scene import Scene
from wstui.ui.course.contents import progress_of, show_contents
from wstui.ui.course.practice import practise
from wstui.ui.files import Files
from wstui.ui.keymap import new_session
from wstui.util.errors import InputError
from wstui.util.paths import progress_path

EXAMPLES = (
    "wstui practice                     every topic, the commonest ones first",
    "wstui practice --topic lru,clock   only these",
    "wstui practice --exam              a mock paper, with marks and no hints",
    "wstui practice --seed 7            questions that a friend can get too",
    "wstui practice --list              the topics, and your scores",
)


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument
    add("--topic", type=checked(topics_named), metavar="LIST", help="default: all")
    add("--seed", type=a_whole("the seed", 0), metavar="N", help="default: a new one each time")
    add("--exam", action="store_true", help="a mock paper, which is marked at the end")
    add("--list", action="store_true", help="the topics, and your scores")
    add_plain(parser)
    add_format(parser, "text", "json", "csv", "markdown", "latex")


def run(arguments: argparse.Namespace) -> int:
    if arguments.list and arguments.exam:
        raise InputError("--list and --exam cannot be used together")
    if arguments.list:
        return _list(arguments)
    if arguments.format != "text":
        raise InputError("--format goes with --list")
    cache = ResultCache()
    session = new_session(Scene(), cache, Files(cache), in_ascii(arguments))
    questions = _questions(arguments, progress_of(session))
    if arguments.plain or not attach_terminal():
        with conversation(session.ascii) as console:
            if isinstance(questions, Exam):
                sit_exam_in_words(console, questions)
            else:
                practise_in_words(console, questions)
        return 0
    practise(session, questions, partial(show_contents, session))
    return launch(session)


def _questions(arguments: argparse.Namespace, progress: Progress) -> Drill | Exam:
    if arguments.exam:
        return Exam(progress, arguments.topic, arguments.seed)
    return Drill(progress, arguments.topic or TOPICS, arguments.seed)


def _list(arguments: argparse.Namespace) -> int:
    progress = Progress(progress_path())
    for notice in progress.notices():
        notify(notice)
    scores = [(topic, progress.record.score(topic.name)) for topic in arguments.topic or TOPICS]
    records = [
        {
            "id": topic.name,
            "title": topic.title,
            "right": score.right,
            "wrong": score.wrong,
            "lesson": topic.lesson,
        }
        for topic, score in scores
    ]
    rows = [
        (topic.name, topic.title, topic.lesson, describe_score(score)) for topic, score in scores
    ]
    header = ("topic", "about", "lesson", "score")
    return emit(arguments, {"topics": records}, lambda: Table(header, rows))
