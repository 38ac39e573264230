"""Whatever is given to `wstui check` as an answer gets a verdict or a clear refusal."""

from contextlib import redirect_stderr, redirect_stdout
from io import StringIO

from hypothesis import example, given
from hypothesis import strategies as st

from wstui.cli import main

PIECES = [*"1234790 \t\n,;|{}()-=*/FH", "t=", "fault", "frame 1", "1-3", "9" * 30, "\x1b", "页"]
FLAGS = ["--faults", "--write-backs", "--fault-times", "--sizes", "--sets", "--answer"]
POLICIES = [["-T", "3"], *(["--policy", name, "--frames", "2"] for name in ("lru", "clock", "opt"))]


@given(
    st.lists(st.sampled_from(PIECES), max_size=30).map("".join).filter(lambda text: text != "-"),
    st.sampled_from(FLAGS),
    st.sampled_from(POLICIES),
)
@example("--", "--faults", POLICIES[0])
def test_any_answer_gets_a_verdict_or_a_reason(answer, flag, policy):
    with redirect_stdout(StringIO()) as out, redirect_stderr(StringIO()) as errors:
        status = main(["check", "1 2:w 3 1 4", *policy, f"{flag}={answer}"])
    said = errors.getvalue() if status == 2 else out.getvalue()
    assert status in (0, 1, 2) and said.strip()
    assert "\x1b" not in said
