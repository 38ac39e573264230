"""The table of commands, such as `wstui grid`.

To add one, add a row here and a module of the same name beside this file, with `_` for any
hyphen. The module is imported only when its command runs, and defines:

- `EXAMPLES`, the lines that end its `--help`;
- `add_arguments(parser)`, which declares its flags;
- optionally `add_late_arguments(parser, words)`, for flags that depend on the other words typed;
- `run(arguments)`, which returns the exit status, or raises `InputError` for a user's mistake.
"""

from typing import NamedTuple


class Command(NamedTuple):
    # Its line in `wstui --help`.
    summary: str
    # The exit status says right or wrong, so the command must finish even if nobody reads on.
    gives_verdict: bool = False
    # Its last arguments are another program's command line.
    runs_a_program: bool = False


COMMANDS = {
    "info": Command("show how a string or a trace file is read"),
    "grid": Command("print the working set at each time, as in Figure 3"),
    "curves": Command("print the mean size s(T) and the missing rate m(T)"),
    "faults": Command("count the page faults of any policy, at any memory size"),
    "test-policy": Command("compare a policy that you wrote with another", gives_verdict=True),
    "thrash": Command("run many programs in one memory, and print the utilization"),
    "sizes": Command("compare the working set's sizes with a normal distribution"),
    "partition": Command("compare fixed and variable partitions of memory (Figure 6)"),
    "generate": Command("make a reference string from the locality model"),
    "record": Command("record a trace of your own program", runs_a_program=True),
    "watch": Command("measure the working set of a running process", runs_a_program=True),
    "learn": Command("take the guided course, or check a lesson that you wrote"),
    "practice": Command("answer unlimited practice questions"),
    "check": Command("check your answer to a problem, step by step", gives_verdict=True),
    "glossary": Command("look up the symbols that other books use"),
    "worksheet": Command("write homework for each student, on paper or for Moodle and Canvas"),
    "serve": Command("open a classroom that students join by ssh"),
}
