import pytest

from wstui.util.durations import duration, in_nanoseconds, parse_duration
from wstui.util.errors import InputError


@pytest.mark.parametrize(
    ("text", "nanoseconds"),
    [
        ("200ns", 200),
        (" 200 NS ", 200),
        ("25us", 25_000),
        ("25\N{MICRO SIGN}s", 25_000),
        ("25\N{GREEK SMALL LETTER MU}s", 25_000),
        ("1.001ms", 1_001_000),
        (".5s", 5e8),
        ("8,000,000ns", 8e6),
        ("8e-3s", 8e6),
        ("0ns", 0),
    ],
)
def test_a_time_is_read_and_can_be_read_again_as_it_is_written(text, nanoseconds):
    assert parse_duration("it", text) == nanoseconds
    assert parse_duration("it", duration(nanoseconds)) == nanoseconds


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("200", "needs a unit"),
        ("8m", "must be ns, us, ms or s"),
        ("-1ms", "negative"),
        ("1e99s", "must be from"),
        ("1e-99s", "must be from"),
        *((text, "a time such as") for text in ("", "ms", "1,5ms", "0,125ms", "nan", "1ms 2ms")),
    ],
)
def test_a_bad_time_is_refused_by_name(text, words):
    with pytest.raises(InputError, match=f"the delay.*{words}"):
        parse_duration("the delay", text)


def test_how_times_are_written():
    assert list(map(duration, (0.5, 999, 1000, 16.4e6))) == ["0.5 ns", "999 ns", "1 μs", "16.4 ms"]
    written = list(map(in_nanoseconds, (0, 0.004, 200, 8199.8, 3764811.76)))
    assert written == ["0 ns", "0.004 ns", "200 ns", "8,199.8 ns", "3,764,812 ns"]
