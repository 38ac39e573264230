import json

from tests.driving import run

WRITES = "1:w 2 3:w 4 1 2:w 5 1 2 3 4:w 5 6 2:w 1 7 3 4 6:w 5 1 2"


def checked(capsys, *words):
    """The verdict as JSON. The exit status must agree with it."""
    status, out, err = run(capsys, "check", *words, "--format", "json")
    assert out, err
    verdict = json.loads(out)
    assert status == (0 if verdict["right"] else 1)
    return verdict


def refused(capsys, *words):
    """The message with which the answer is refused."""
    status, out, err = run(capsys, "check", *words)
    assert (status, out) == (2, "")
    return " ".join(err.split())
