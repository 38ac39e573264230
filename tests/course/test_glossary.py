import pytest

from tests.driving import press, run, run_json, session_on


@pytest.mark.parametrize(
    ("word", "here"), [("Δ", "T"), ("tau", "T"), ("wss", "w(t,T)"), ("D", "Σw"), ("m", "M")]
)
def test_the_glossary_gives_the_papers_symbol(capsys, word, here):
    assert [entry["here"] for entry in run_json(capsys, "glossary", word)["entries"]] == [here]


def test_the_glossary_is_in_the_help_and_the_palette(capsys):
    assert "deactivate" in press(session_on(), "? pagedown*9")
    assert "Δ, τ" in press(session_on(), ": type:glossary enter")
    status, out, _ = run(capsys, "glossary", "--ascii")
    assert status == 0 and out.isascii() and "?" not in out
    assert run(capsys, "glossary", "zeta")[0] == 2
