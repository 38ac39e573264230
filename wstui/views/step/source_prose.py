"""The source of a recorded program in words, for --plain."""

from collections.abc import Iterator

from wstui.model.program import NO_LINE
from wstui.state.cache import ResultCache
from wstui.state.queries.source import source_faults
from wstui.state.scene import Scene
from wstui.util.text import count, join_words
from wstui.views.step.source import origins_on_show
from wstui.views.step.source_pane import shows_whole_run

_MOST_READ_OUT = 3


def current_line(scene: Scene, cache: ResultCache) -> Iterator[str]:
    origins = origins_on_show(scene, cache)
    if origins is None or not origins.program.line_table:
        return
    line = origins.line_at(scene.t)
    if line == NO_LINE:
        yield "No line of the source is running now."
        return
    words = f"Line {line.number} of {origins.program.files[line.file].name} made this reference"
    if scene.shows_totals:
        faults = source_faults(scene, cache).until(line, scene.t)
        words += f", and has made {count(faults, 'fault')} so far"
    yield _with_text(words, origins.program.text_of(line))


def worst_lines(scene: Scene, cache: ResultCache) -> Iterator[str]:
    origins = origins_on_show(scene, cache)
    if origins is None:
        return
    if shows_whole_run(scene):
        blame = source_faults(scene, cache).blame
        variables = [f"{row.name} with {row.faults:,}" for row in blame.variables[:_MOST_READ_OUT]]
        if variables:
            yield (
                f"The whole run makes {count(blame.faults, 'fault')}. "
                f"The most are in {join_words(variables)}."
            )
        for row in [row for row in blame.lines if row.file][:_MOST_READ_OUT]:
            words = f"Line {row.line} of {row.file} makes {count(row.faults, 'fault')}"
            yield _with_text(words, row.text)
    if origins.program.advice:
        yield origins.program.advice


def _with_text(words: str, text: str) -> str:
    statement = text.strip("{} \t")  # a brace alone tells a listener nothing
    return f"{words}: {statement}" if statement else f"{words}."
