"""Typed commands that work a view. A key of the screen does the same here, followed by enter."""

import re
from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace

from wstui.course.moves import Move, made, move
from wstui.plain.console import Console, EndedError
from wstui.readers.bundled import examples
from wstui.readers.options import quoted
from wstui.render.speech import spoken
from wstui.state.cache import ResultCache
from wstui.state.scene import VIEW_NAMES, Scene, Source
from wstui.util.errors import InputError
from wstui.util.text import join_words, suggestion
from wstui.util.units import parse_int
from wstui.views.base import Action, Setting, SourceWanted, View
from wstui.views.registry import view_named

_KEYS = {"next": "right", "back": "left", "b": "left", "start": "home", "first": "home"}
_KEYS |= {"last": "end", "add": "a", "remove": "d", "reset": "r", "select": "enter"}
_KEYS |= {"trace": "t"}
_KEY_NAMES = {"right": "next", "left": "back", "home": "start", "enter": "select", "t": "trace"}
_ALIASES = {"e": "edit", "o": "open", "s": "set", "space": "play", "run": "play", "?": "help"}
_SHORT_NAMES = {"go": "g", "goto": "g", "time": "g", "t": "g", "window": "T"}
_UNSAID = ("space", "<", ">", "left", "right", "home", "g", "T")
_MOST_STEPS = 1000

_HELP = (
    "next and back step, and take a number, as in next 5. start and end go to either end.",
    "time 12 goes to a time, and window 6 sets the window.",
    "look describes the whole picture, and about explains it.",
    f"view, with a name, goes to {join_words(VIEW_NAMES, 'or')}.",
    "edit 1 2 1 3 writes a string of your own. open lists the examples, and takes a name.",
    "set lists the settings. To change one, type set, its name and a value.",
    "keys lists the rest of this view's commands.",
)


def in_commands(moves: Sequence[Move]) -> str:
    """A goal's solution, as it would be typed."""
    return "; ".join(map(_typed, moves))


def _typed(one: Move) -> str:
    if one.verb == "press":
        return _KEY_NAMES.get(one.name, one.name) + f" {one.times}" * (one.times > 1)
    if one.verb == "set":
        return f"set {_plain_name(one.name)} {one.text}"
    return f"{one.verb} {one.text or one.times}"


def _plain_name(label: str) -> str:
    return re.sub(r" [tTM]$", "", label)


class Controls:
    def __init__(self, console: Console, scene: Scene, cache: ResultCache) -> None:
        self.console, self.scene, self.cache = console, scene, cache
        self._verbs: dict[str, Callable[[str], None]] = {
            "help": lambda _: console.quote(self.help()),
            "look": lambda _: self.look(),
            "about": lambda _: self._about(),
            "keys": lambda _: console.quote(self._keys()),
            "view": self._view,
            "edit": self._edit,
            "open": self._open,
            "set": self._set,
            "play": self._play,
        }

    def help(self) -> Iterator[str]:
        yield from self.view.plain_commands.help
        yield from _HELP

    @property
    def view(self) -> View:
        return view_named(self.scene.view)

    def look(self) -> None:
        self.console.quote(self.view.describe_fully(self.scene, self.cache))

    def obey(self, line: str) -> None:
        """Raises InputError for a command that is refused, and then nothing has changed."""
        word, _, rest = line.partition(" ")
        word, rest = word if len(word) == 1 else word.lower(), rest.strip()
        if verb := self._verbs.get(_ALIASES.get(word, word)):
            verb(rest)
        elif not rest and (owner := _view_with_command(word)):
            self._run_view_command(owner, word)
        elif word == "" and self.view.plain_commands.enter_plays(self.scene):
            self._play("")
        elif word in map(str, range(1, len(VIEW_NAMES) + 1)) and not rest:
            self._view(VIEW_NAMES[int(word) - 1])
        elif word in _SHORT_NAMES and (rest or word != "t"):
            self._press(_SHORT_NAMES[word], rest)
        elif len(word) > 1 and word not in _KEYS and self._setting(line):
            self._set(line)
        else:
            self._press(_KEYS.get(word, word or "right"), rest)

    def _show(self, scene: Scene) -> None:
        """Say what has changed. The scene is kept only once it has been put into words."""
        scene = replace(scene, playing=False)
        view = view_named(scene.view)
        if (scene.view, scene.source) == (self.scene.view, self.scene.source):
            said = list(view.describe_change(self.scene, scene, self.cache))
        else:
            said = list(view.describe_fully(scene, self.cache))
        self.scene = scene
        self.console.quote(said)

    def _actions(self) -> list[Action]:
        return [one for one in self.view.actions if one.applies(self.scene)]

    def _press(self, word: str, rest: str) -> None:
        key, _, times = word.rpartition("*") if word[1:].count("*") else (word, "", rest)
        action = next((one for one in self._actions() if key in one.keys), None)
        if action is None:
            near = suggestion(word, [*self._verbs, *_KEYS, "window", "time", "quit"])
            raise InputError(f"{quoted(word, 20)} is not a command here{near or '; type help'}")
        if isinstance(action.do, Setting):
            self._put(action.do, rest)
        elif isinstance(action.do, SourceWanted):
            self._show(action.do.put(self.scene, self.cache, self._example(rest)))
        else:
            scene = self.scene
            for _ in range(parse_int("how many times", times or "1", 1, _MOST_STEPS)):
                scene = action.do(scene, self.cache)
            if scene == self.scene and key in ("left", "right"):
                raise InputError(f"That is the {'start' if key == 'left' else 'end'} of the run.")
            self._show(scene)

    def _keys(self) -> Iterator[str]:
        for action in self._actions():
            if (key := action.keys[0]) not in _UNSAID:
                name = _KEY_NAMES.get(key, f"capital {key}" if key.isupper() else key)
                yield f"{name}: {spoken(action.help)}."

    def _about(self) -> None:
        view = view_named(self.scene.view)
        worded = {term: meaning for term, meaning in view.terms.items() if term[0].isalpha()}
        self.console.say(view.about, *(f"{term}: {meaning}" for term, meaning in worded.items()))

    def _view(self, name: str) -> None:
        self._show(replace(self.scene, view=name.lower()))

    def _edit(self, text: str) -> None:
        if text := text or self.console.ask("References"):
            self._show(made(Move("edit", text=text), self.scene, self.cache))

    def _example(self, name: str) -> Source:
        names = [example.name for example in examples()]
        if not name:
            self.console.quote([f"The examples are {join_words(names)}."])
            name = self.console.ask("Example")
        if name not in names:
            raise InputError(f"there is no example {quoted(name, 20)}{suggestion(name, names)}")
        return Source("bundled", name)

    def _open(self, name: str) -> None:
        self._show(self.cache.opened(self.scene, self._example(name)))

    def _setting(self, text: str) -> tuple[Setting, str] | None:
        """The setting whose name, or its start, begins some text; and the rest of the text."""
        words, settings = text.replace("=", " ").split(), self.view.settings
        for size in range(min(4, len(words)), 0, -1):
            name = [word.lower() for word in words[:size]]
            found = [one for one in settings if one.label.lower().split() == name]
            found += [one for one in settings if one.label.split()[-1:] == words[:size]]
            found += [one for one in settings if one.label.lower().split()[:size] == name]
            if found:
                return found[0], " ".join(words[size:])
        return None

    def _set(self, text: str) -> None:
        if not text:
            for one in self.view.settings:
                value = one.get(self.scene, self.cache)
                self.console.quote([f"{_plain_name(one.label)} is {value}: {spoken(one.help)}."])
        elif found := self._setting(text):
            self._put(*found)
        else:
            raise InputError(f"{quoted(text, 20)} names no setting here; set lists them")

    def _put(self, setting: Setting, value: str) -> None:
        if not value:
            choices = join_words(list(setting.choices()), "or") if setting.choices else setting.help
            self.console.say(f"It is {setting.get(self.scene, self.cache)} now. Give {choices}.")
            value = self.console.ask(spoken(_plain_name(setting.label)).capitalize())
        if setting.choices and value and value not in (known := setting.choices()):
            raise InputError(f"choose {join_words(list(known), 'or')}, not {quoted(value, 20)}")
        if value:
            self._show(setting.put(self.scene, self.cache, value))

    def _play(self, text: str) -> None:
        usual = self.view.plain_commands.play_length(self.scene)
        self._show(made(move(f"play {text or usual}"), self.scene, self.cache))

    def _run_view_command(self, view_name: str, word: str) -> None:
        commands = view_named(view_name).plain_commands
        scene = replace(self.scene, view=view_name)
        if word in commands.changes:
            self._show(commands.changes[word](scene, self.cache))
        else:
            self.console.quote(commands.reports[word](scene, self.cache))


def _view_with_command(word: str) -> str | None:
    """The name of the view that adds this command to --plain, if one does."""
    for name in VIEW_NAMES:
        commands = view_named(name).plain_commands
        if word in commands.changes or word in commands.reports:
            return name
    return None


def explore(controls: Controls, leaving: Sequence[str]) -> str:
    """Take commands until one of `leaving` is typed, and return that."""
    console = controls.console
    while (line := console.ask("Command")).lower() not in leaving:
        if line == "q":
            raise EndedError
        try:
            controls.obey(line)
        except InputError as error:
            console.refuse(error)
        if line.lower() in ("help", "?"):
            console.quote(
                [f"enter steps. You can also type {join_words([*leaving, 'quit'], 'or')}."]
            )
    return line.lower()
