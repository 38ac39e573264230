"""`wstui practice`: unlimited exam-style questions."""

import argparse

from wstui.cli.app import attach_terminal, launch
from wstui.cli.flags import a_whole, add_plain, checked
from wstui.cli.output import add_format, emit, in_ascii, notify
from wstui.course.practice.drill import Drill, describe_score
from wstui.course.practice.topics import TOPICS, topics_named
from wstui.course.progress import Progress, progress_path
from wstui.plain.console import conversation
from wstui.plain.practice import practise_in_words
from wstui.render.table import Table
from wstui.state.cache import ResultCache
from wstui.state.scene import Scene
from wstui.ui.course.contents import progress_of
from wstui.ui.course.practice import practise
from wstui.ui.files import Files
from wstui.ui.keymap import new_session
from wstui.util.errors import InputError

EXAMPLES = (
    "wstui practice                     every topic, most often those that you got wrong",
    "wstui practice --topic lru,clock   only these",
    "wstui practice --seed 7            the same questions as anyone else with this seed",
    "wstui practice --list              the topics, and your scores",
)


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument
    add("--topic", type=checked(topics_named), default=TOPICS, metavar="LIST", help="default: all")
    add("--seed", type=a_whole("the seed", 0), metavar="N", help="default: a new one each time")
    add("--list", action="store_true", help="the topics, and your scores")
    add_plain(parser)
    add_format(parser, "text", "json", "csv", "markdown", "latex")


def run(arguments: argparse.Namespace) -> int:
    if arguments.list:
        return _list(arguments)
    if arguments.format != "text":
        raise InputError("--format goes with --list")
    if arguments.plain or not attach_terminal():
        with conversation(in_ascii(arguments)) as console:
            drill = Drill(Progress(progress_path()), arguments.topic, arguments.seed)
            practise_in_words(console, drill)
        return 0
    cache = ResultCache()
    session = new_session(Scene(), cache, Files(cache), in_ascii(arguments))
    practise(session, Drill(progress_of(session), arguments.topic, arguments.seed))
    return launch(session)


def _list(arguments: argparse.Namespace) -> int:
    progress = Progress(progress_path())
    for notice in progress.notices():
        notify(notice)
    scores = [(topic, progress.record.score(topic.name)) for topic in arguments.topic]
    records = [
        {"id": topic.name, "title": topic.title, "right": score.right, "wrong": score.wrong}
        for topic, score in scores
    ]
    rows = [(topic.name, topic.title, describe_score(score)) for topic, score in scores]
    return emit(arguments, {"topics": records}, lambda: Table(("topic", "about", "score"), rows))
