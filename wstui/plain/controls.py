"""The typed commands that work a view in --plain.

Controls holds a scene. `obey("next 5")` changes it and says what changed, and `explore` does that
for each line typed. Any key of the screen is a command too, so a view needs no more than its keys
and settings to work here.
"""

import re
from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace

from wstui.course.moves import Move, apply_move, parse_move
from wstui.plain.console import Console, EndedError
from wstui.readers.bundled import examples
from wstui.render.speech import spoken
from wstui.state.cache import ResultCache
from wstui.state.scene import VIEW_NAMES, Scene, Source
from wstui.util.errors import InputError
from wstui.util.text import join_words, quoted, suggestion
from wstui.util.units import parse_int
from wstui.views.actions import Action, Setting, SourceWanted
from wstui.views.base import View
from wstui.views.registry import view_named

# Words that can be typed in place of a key.
_KEY_FOR_WORD = {
    "next": "right",
    "back": "left",
    "b": "left",
    "start": "home",
    "first": "home",
    "last": "end",
    "add": "a",
    "remove": "d",
    "reset": "r",
    "select": "enter",
    "trace": "t",
}
# The word by which a key is mentioned, where its own name would not do.
_WORD_FOR_KEY = {"right": "next", "left": "back", "home": "start", "enter": "select", "t": "trace"}
# Words for the keys that ask for a time or a window.
_KEY_FOR_SETTING = {"go": "g", "goto": "g", "time": "g", "t": "g", "window": "T"}
_ALIASES = {"e": "edit", "o": "open", "s": "set", "space": "play", "run": "play", "?": "help"}
# The help covers these, or they mean nothing without a screen.
_KEYS_NOT_LISTED = ("space", "<", ">", "left", "right", "home", "g", "T")
_MOST_PRESSES = 1000
_MOST_WORDS_IN_A_SETTING = 4
# How much of a mistyped word is repeated in a message.
_LONGEST_QUOTE = 20


def in_commands(moves: Sequence[Move]) -> str:
    """A goal's solution, as it would be typed."""
    return "; ".join(map(_as_command, moves))


def _as_command(move: Move) -> str:
    if move.verb == "press":
        word = _WORD_FOR_KEY.get(move.name, move.name)
        return f"{word} {move.times}" if move.times > 1 else word
    if move.verb == "set":
        return f"set {_without_symbol(move.name)} {move.text}"
    return f"{move.verb} {move.text or move.times}"


def _without_symbol(label: str) -> str:
    """A setting's label, such as "window T", without its symbol."""
    return re.sub(r" [tTM]$", "", label)


class Controls:
    """A scene, and the commands that change and describe it."""

    def __init__(self, console: Console, scene: Scene, cache: ResultCache) -> None:
        self.console = console
        self.scene = scene
        self.cache = cache
        # Each takes the rest of the line.
        self._commands: dict[str, Callable[[str], None]] = {
            "help": lambda _: console.quote(self.help()),
            "look": lambda _: self._look(),
            "about": lambda _: self._about(),
            "keys": lambda _: console.quote(self._keys()),
            "view": self._go_to_view,
            "edit": self._edit,
            "open": self._open,
            "set": self._set,
            "play": self._play,
        }

    @property
    def view(self) -> View:
        return view_named(self.scene.view)

    def help(self) -> list[str]:
        return [
            *self.view.plain_commands.help,
            "next and back step, and take a number, as in next 5. start and end go to either end.",
            "time 12 goes to a time, and window 6 sets the window.",
            "look describes the whole picture, and about explains it.",
            f"view, with a name, goes to {join_words(VIEW_NAMES, 'or')}.",
            "edit 1 2 1 3 writes a string of your own. open lists the examples, and takes a name.",
            "set lists the settings. To change one, type set, its name and a value.",
            "keys lists the rest of this view's commands.",
        ]

    def look(self) -> None:
        """Describe the whole picture."""
        self.obey("look")

    def obey(self, line: str) -> None:
        """Carry out a command. If it raises InputError or is stopped, the scene is unchanged."""
        with self.console.long_work(self.cache):
            self._dispatch(line)

    def _dispatch(self, line: str) -> None:
        word, _, rest = line.partition(" ")
        rest = rest.strip()
        # A single letter is a key, whose case matters.
        if len(word) > 1:
            word = word.lower()
        tabs = {str(number): name for number, name in enumerate(VIEW_NAMES, 1)}

        if not word:
            self._enter()
        elif command := self._commands.get(_ALIASES.get(word, word)):
            command(rest)
        elif not rest and word in tabs:
            self._go_to_view(tabs[word])
        elif not rest and (owner := _all_view_commands().get(word)):
            self._run_view_command(owner, word)
        elif word in _KEY_FOR_SETTING and (rest or word != "t"):  # t alone is a key
            self._press(_KEY_FOR_SETTING[word], rest)
        elif len(word) > 1 and word not in _KEY_FOR_WORD and self._find_setting(line):
            self._set(line)
        else:
            self._press(_KEY_FOR_WORD.get(word, word), rest)

    def _show(self, scene: Scene) -> None:
        """Say what has changed. The scene is kept only once it has been put into words."""
        scene = replace(scene, playing=False)
        view = view_named(scene.view)
        if scene.view == self.scene.view and scene.source == self.scene.source:
            paragraphs = list(view.describe_change(self.scene, scene, self.cache))
        else:
            paragraphs = list(view.describe_fully(scene, self.cache))
        self.scene = scene
        self.console.quote(paragraphs)

    def _look(self) -> None:
        self.console.quote(self.view.describe_fully(self.scene, self.cache))

    def _enter(self) -> None:
        if self.view.plain_commands.enter_plays(self.scene):
            self._play("")
        else:
            self._press("right", "")

    def _actions(self) -> list[Action]:
        return [action for action in self.view.actions if action.applies(self.scene)]

    def _press(self, word: str, rest: str) -> None:
        """`rest` is a value if the key asks for one, and otherwise how many times to press it."""
        key = word
        times = rest
        if "*" in word[1:]:
            key, _, times = word.rpartition("*")
        action = next((action for action in self._actions() if key in action.keys), None)
        if action is None:
            known = [*self._commands, *_all_view_commands(), *_KEY_FOR_WORD]
            advice = suggestion(word, [*known, "window", "time", "quit"]) or "; type help"
            raise InputError(f"{quoted(word, _LONGEST_QUOTE)} is not a command here{advice}")
        if isinstance(action.do, Setting):
            self._put(action.do, rest)
        elif isinstance(action.do, SourceWanted):
            self._show(action.do.put(self.scene, self.cache, self._example(rest)))
        else:
            scene = self.scene
            for _ in range(parse_int("how many times", times or "1", 1, _MOST_PRESSES)):
                scene = action.do(scene, self.cache)
            if scene == self.scene and key in ("left", "right"):
                raise InputError(f"That is the {'start' if key == 'left' else 'end'} of the run.")
            self._show(scene)

    def _keys(self) -> Iterator[str]:
        for action in self._actions():
            key = action.keys[0]
            if key not in _KEYS_NOT_LISTED:
                name = _WORD_FOR_KEY.get(key, f"capital {key}" if key.isupper() else key)
                yield f"{name}: {spoken(action.help)}."

    def _about(self) -> None:
        self.console.say(self.view.about)
        for term, meaning in self.view.terms.items():
            # The other terms are glyphs of the picture.
            if term[0].isalpha():
                self.console.say(f"{term}: {meaning}")

    def _go_to_view(self, name: str) -> None:
        self._show(self.scene.in_view(name.lower()))

    def _edit(self, text: str) -> None:
        text = text or self.console.ask("References")
        if text:
            self._show(apply_move(Move("edit", text=text), self.scene, self.cache))

    def _example(self, name: str) -> Source:
        """The bundled trace with this name. Without a name, the user is asked for one."""
        names = [example.name for example in examples()]
        if not name:
            self.console.quote([f"The examples are {join_words(names)}."])
            name = self.console.ask("Example")
        if name not in names:
            advice = suggestion(name, names)
            raise InputError(f"there is no example {quoted(name, _LONGEST_QUOTE)}{advice}")
        return Source("bundled", name)

    def _open(self, name: str) -> None:
        self._show(self.cache.opened(self.scene, self._example(name)))

    def _find_setting(self, text: str) -> tuple[Setting, str] | None:
        """The setting that the start of some text names, and the rest of the text."""
        words = text.replace("=", " ").split()
        settings = self.view.settings_now(self.scene, self.cache)
        for size in range(min(_MOST_WORDS_IN_A_SETTING, len(words)), 0, -1):
            name = [word.lower() for word in words[:size]]
            # By its label with or without its symbol, else by its last word, else by its first.
            found = [each for each in settings if each.label.lower().split() == name]
            found += [each for each in settings if _without_symbol(each.label).split() == name]
            found += [each for each in settings if each.label.split()[-1:] == words[:size]]
            found += [each for each in settings if each.label.lower().split()[:size] == name]
            if found:
                return found[0], " ".join(words[size:])
        return None

    def _set(self, text: str) -> None:
        if not text:
            for setting in self.view.settings_now(self.scene, self.cache):
                name = _without_symbol(setting.label)
                value = setting.get(self.scene, self.cache)
                self.console.quote([f"{name} is {value}: {spoken(setting.help)}."])
        elif found := self._find_setting(text):
            self._put(*found)
        else:
            name = quoted(text, _LONGEST_QUOTE)
            raise InputError(f"{name} names no setting here; set lists them")

    def _put(self, setting: Setting, value: str) -> None:
        """Give a setting a value. Without one the user is asked, and may leave it as it is."""
        choices = setting.listed(self.scene, self.cache)
        if not value:
            wanted = join_words(choices, "or") or setting.help
            self.console.say(f"It is {setting.get(self.scene, self.cache)} now. Give {wanted}.")
            value = self.console.ask(spoken(_without_symbol(setting.label)).capitalize())
        if not value:
            return
        if setting.choices and value not in choices:
            typed = quoted(value, _LONGEST_QUOTE)
            raise InputError(f"choose {join_words(choices, 'or')}, not {typed}")
        self._show(setting.put(self.scene, self.cache, value))

    def _play(self, text: str) -> None:
        length = text or self.view.plain_commands.play_length(self.scene)
        self._show(apply_move(parse_move(f"play {length}"), self.scene, self.cache))

    def _run_view_command(self, view_name: str, word: str) -> None:
        commands = view_named(view_name).plain_commands
        scene = self.scene.in_view(view_name)
        if word in commands.changes:
            self._show(commands.changes[word](scene, self.cache))
        else:
            self.console.quote(commands.reports[word](scene, self.cache))


def _all_view_commands() -> dict[str, str]:
    """Each command that a view adds to --plain, with the name of that view."""
    owners = {}
    for name in VIEW_NAMES:
        commands = view_named(name).plain_commands
        for word in (*commands.changes, *commands.reports):
            owners[word] = name
    return owners


def explore(controls: Controls, leaving: Sequence[str]) -> str:
    """Take commands until one of the words in `leaving` is typed, and return that word."""
    console = controls.console
    while True:
        line = console.ask("Command")
        if line.lower() in leaving:
            return line.lower()
        if line == "q":
            raise EndedError
        try:
            controls.obey(line)
        except InputError as error:
            console.refuse(error)
        if line.lower() in ("help", "?"):
            others = join_words([*leaving, "quit"], "or")
            console.quote([f"enter steps. You can also type {others}."])
