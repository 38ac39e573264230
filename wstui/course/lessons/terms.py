"""The check that no lesson uses a term before the learner's route has introduced it.

Only the terms that some lesson of the course lists in its `terms` are looked for. They are looked
for in every text, with its figures filled in, and on every screen.
"""

import re
from collections.abc import Callable, Iterable, Iterator, Sequence
from pathlib import Path
from typing import NamedTuple

from wstui.course.lessons.catalog import course
from wstui.course.lessons.files import Lesson
from wstui.course.lessons.goals import Goal
from wstui.course.lessons.locations import FileSection
from wstui.course.lessons.prose import fill
from wstui.course.lessons.routes import ROUTES, Route
from wstui.course.lessons.steps import learned_points, opening_words, prepare_step
from wstui.course.question import Question
from wstui.state.cache import ResultCache

# The screens of the step with a given index, as text.
Screens = Callable[[int], Iterable[str]]

_SHORTEST_WORD = 3
# What a lesson's file holds that the learner does not read: comments, names and formulas.
_NOT_PROSE = re.compile(
    r"^\s*(#|(id|kind|scene|then|answer|solution|terms|keys|claims|view)\s*=).*"
    r"""|\b(when|answer)\s*=\s*"[^"]*"|\{[^{}"]*\}"""
)


class _Passage(NamedTuple):
    section: FileSection
    text: str
    is_screen: bool = False


def early_terms(
    lesson: Lesson, lessons: Sequence[Lesson], screens: Screens, cache: ResultCache
) -> list[str]:
    """A problem for each term that a step of `lesson`, one of `lessons`, uses too early."""
    terms = list(dict.fromkeys(term for each in lessons for term in each.heading.terms))
    untaught = {name: _untaught(lesson, lessons, route, terms) for name, route in ROUTES.items()}
    if not any(untaught.values()):
        return []
    problems: dict[tuple[int, str, str], str] = {}
    for passage in _passages(lesson, screens, cache):
        for term in terms_in(passage.text, terms):
            for route, reasons in untaught.items():
                if term in reasons:
                    place = (passage.section.first_line, term, route)
                    problems.setdefault(place, _problem(passage, term, reasons[term]))
    return list(problems.values())


def terms_in(text: str, terms: Iterable[str]) -> list[str]:
    """The terms that a text uses. In "page fault" it finds that term, and not "page" as well."""
    longest_first = sorted(terms, key=len, reverse=True)
    if not longest_first:
        return []
    pattern = "|".join(f"({_pattern(term)})" for term in longest_first)
    found = (longest_first[(match.lastindex or 1) - 1] for match in re.finditer(pattern, text))
    return list(dict.fromkeys(found))


def _pattern(term: str) -> str:
    """Capitals matter in a symbol or a name, such as T or Clock, but not in a word or in LRU."""
    pattern = r"(?:\s+|-)".join(map(re.escape, re.split(r"[\s-]+", term.strip())))
    if len(term) >= _SHORTEST_WORD:
        if term.endswith("y"):
            pattern = pattern[:-1] + "(?:y|ies)"
        pattern += "(?:s|es|d|ed|ing)?" if term.islower() else "s?"
        if term.islower() or term.isupper():
            pattern = f"(?i:{pattern})"
    return rf"(?<!\w){pattern}(?!\w)"


def _untaught(
    lesson: Lesson, lessons: Sequence[Lesson], route: Route, terms: Sequence[str]
) -> dict[str, str]:
    """The terms that a learner on a route has not met by the end of `lesson`, each with why."""
    ordered = _in_order(lessons, route)
    files = [_stem(each) for each in ordered]
    if _stem(lesson) not in files:
        return {}
    taken = ordered[: files.index(_stem(lesson)) + 1]
    known = {term for each in taken for term in _introduced(each, terms)}
    reasons = {}
    for term in terms:
        if term not in known:
            later = next((each for each in ordered if term in each.heading.terms), None)
            reasons[term] = f"but no lesson on the {route.name} route introduces it"
            if later:
                name = Path(later.section.file).name
                reasons[term] = f"before {name} introduces it on the {route.name} route"
    return reasons


def _introduced(lesson: Lesson, terms: Sequence[str]) -> Sequence[str]:
    """Version 1 cannot list its terms, so it is taken to introduce every one that it uses."""
    if lesson.heading.version > 1:
        return lesson.heading.terms
    return terms_in("\n".join(_prose(lesson.section)), terms)


def _in_order(lessons: Sequence[Lesson], route: Route) -> list[Lesson]:
    """A folder is taken in the order of its names; but copies of the course's keep its order."""
    numbers = {_stem(lesson): lesson.number for lesson in course()}
    places = {stem: route.numbers.index(n) for stem, n in numbers.items() if n in route.numbers}
    on_route = [
        lesson
        for lesson in lessons
        if route.name in lesson.routes
        and (_stem(lesson) in places or _stem(lesson) not in numbers or lesson.heading.routes)
    ]
    copies = [lesson for lesson in on_route if _stem(lesson) in places]
    reordered = iter(sorted(copies, key=lambda lesson: places[_stem(lesson)]))
    return [next(reordered) if _stem(lesson) in places else lesson for lesson in on_route]


def _stem(lesson: Lesson) -> str:
    return Path(lesson.section.file).stem


def _passages(lesson: Lesson, screens: Screens, cache: ResultCache) -> Iterator[_Passage]:
    """Texts come before the screens that show them, since a text has a line to point to."""
    heading = (lesson.title, lesson.heading.about, *opening_words(lesson, cache))
    for text in (*heading, *learned_points(lesson, cache)):
        yield _Passage(lesson.section, text)
    in_heading = [lesson.title, *opening_words(lesson, cache)]
    for index, step in enumerate(lesson.steps):
        for wording in (lesson, lesson.worded_for_plain()):
            for text in _step_texts(wording, index, cache):
                yield _Passage(step.section, text)
        for screen in screens(index):
            flowed = " ".join(screen.split())
            for text in in_heading:
                flowed = flowed.replace(text, "")
            yield _Passage(step.section, flowed, is_screen=True)


def _step_texts(lesson: Lesson, index: int, cache: ResultCache) -> list[str]:
    step = prepare_step(lesson, index, cache)
    challenge = step.challenge
    texts = [step.text, challenge.prompt, *challenge.hints]
    # Of the replies to one wrong answer, only the first is ever shown.
    texts += {slip.value: slip.reply for slip in reversed(challenge.slips)}.values()
    if isinstance(challenge, Question):
        texts += [*challenge.choices, challenge.explanation]
    elif isinstance(challenge, Goal):
        solved = challenge.solved_scene(cache)
        texts.append(challenge.mark(solved, cache).reply)
        texts += [fill(condition.reply, solved, cache) for condition in challenge.step.script.goal]
    return texts


def _prose(section: FileSection) -> list[str]:
    return [_NOT_PROSE.sub("", line) for line in section.lines]


def _problem(passage: _Passage, term: str, reason: str) -> str:
    section = passage.section
    if passage.is_screen:
        return str(section.error(f'the screen shows "{term}" {reason}', "scene"))
    prose = "\n".join(line.removesuffix("\\") for line in _prose(section))
    if use := re.search(_pattern(term), prose):
        line = section.first_line + prose.count("\n", 0, use.start())
        return f'{section.file}:{line}: the text uses "{term}" {reason}'
    message = f'a figure, or a standard hint or reply, uses "{term}" {reason}'
    return str(section.error(message, "answer"))
