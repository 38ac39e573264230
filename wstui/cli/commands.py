"""The table of commands, such as `wstui grid`.

To add one, add a row here and a module of the same name beside this file, with `_` for any
hyphen. The module is imported only when its command runs, and defines:

- `EXAMPLES`, the lines that end its `--help`;
- `add_arguments(parser)`, which declares its flags;
- optionally `add_late_arguments(parser, words)`, for flags that depend on the other words typed;
- `run(arguments)`, which returns the exit status, or raises `InputError` for a user's mistake.
"""

from typing import NamedTuple

# The headings under which `wstui --help` lists the commands.
STUDENTS = "for students"
LECTURERS = "for lecturers"
PROGRAMMERS = "for measuring your own program"
ANYONE = "for anyone who wants a table or a chart"


class Subcommand(NamedTuple):
    # Its line in `wstui --help`.
    summary: str
    group: str = ANYONE
    # The exit status says right or wrong, so the command must finish even if nobody reads on.
    gives_verdict: bool = False
    # Its last arguments are another program's command line.
    runs_a_program: bool = False


COMMANDS = {
    "learn": Subcommand("take the guided course", STUDENTS),
    "practice": Subcommand("answer unlimited practice questions", STUDENTS),
    "play": Subcommand("be the operating system, in two short games", STUDENTS),
    "check": Subcommand(
        "check your answer to a problem, step by step", STUDENTS, gives_verdict=True
    ),
    "glossary": Subcommand("look up a word or a symbol", STUDENTS),
    "test-policy": Subcommand("compare your own policy with another", STUDENTS, gives_verdict=True),
    "serve": Subcommand("open a classroom that students can join", LECTURERS),
    "slides": Subcommand("turn a deck of slides into a web page", LECTURERS),
    "results": Subcommand("show what a class answered, or write a gradebook", LECTURERS),
    "worksheet": Subcommand("set homework, on paper or for Moodle and Canvas", LECTURERS),
    "record": Subcommand("record a trace of your own program", PROGRAMMERS, runs_a_program=True),
    "blame": Subcommand("list a recording's faults by variable and by line", PROGRAMMERS),
    "watch": Subcommand(
        "measure a running program's working set", PROGRAMMERS, runs_a_program=True
    ),
    "info": Subcommand("show how a string or a trace file is read"),
    "grid": Subcommand("print the working set at each time, as in Figure 3"),
    "curves": Subcommand("print the mean size s(T) and the missing rate m(T)"),
    "faults": Subcommand("count the page faults of any policy, at any memory size"),
    "thrash": Subcommand("run many programs in one memory, and print the utilization"),
    "sizes": Subcommand("compare the working set's sizes with a normal distribution"),
    "partition": Subcommand("compare fixed and variable partitions of memory (Figure 6)"),
    "generate": Subcommand("make a reference string from the locality model"),
}
