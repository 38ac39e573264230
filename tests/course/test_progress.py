import json
from concurrent.futures import ThreadPoolExecutor

import pytest
from hypothesis import given
from hypothesis import strategies as st

from wstui.course.progress import Progress, Score, parse_record
from wstui.util.errors import InputError


@pytest.fixture
def path(tmp_path):
    return tmp_path / "progress.json"


def test_it_is_kept(path):
    Progress(path).solve("window", "b", "")
    assert not Progress(path).record.lesson("window").done
    Progress(path).solve("window", "a", "b")
    Progress(path).finish("window")
    Progress(path).visit("window", "a")
    lesson = Progress(path).record.lesson("window")
    assert (lesson.step, lesson.solved, lesson.done) == ("a", ("a", "b"), True)


def test_copies_running_at_once_lose_nothing(path):
    def work(number):
        progress = Progress(path)
        for step in range(5):
            progress.solve("window", f"step-{number}-{step}", "")
            progress.practise("sets", right=True)

    with ThreadPoolExecutor(4) as pool:
        list(pool.map(work, range(4)))
    record = Progress(path).record
    assert len(record.lesson("window").solved) == 20
    assert record.score("sets") == Score("sets", 20, 0, 20)


@pytest.mark.parametrize("data", [b"", b"\xff{", b"[]", b'{"version": 1, "lessons": [{}]}'])
def test_a_damaged_file_is_set_aside_with_a_notice(path, data):
    path.with_name("progress.damaged-1.json").write_bytes(b"earlier")
    path.write_bytes(data)
    progress = Progress(path)
    assert "set aside" in progress.notices()[0]
    progress.visit("window", "c")
    assert path.with_name("progress.damaged-2.json").read_bytes() == data
    assert Progress(path).record.lesson("window").step == "c"


def test_a_newer_version_is_never_overwritten(path):
    progress = Progress(path)
    path.write_text('{"version": 3}')
    progress.visit("window", "c")
    assert path.read_text() == '{"version": 3}'
    assert "newer wstui" in progress.notices()[0]
    assert progress.record.lesson("window").step == "c"


def test_where_nothing_can_be_saved_it_says_so_once_and_catches_up_later(tmp_path):
    (tmp_path / "home").write_text("")
    progress = Progress(tmp_path / "home/progress.json")
    progress.practise("sets", right=False)
    assert "will not be saved" in progress.notices()[0]
    progress.practise("sets", right=True)
    assert progress.notices() == []
    (tmp_path / "home").unlink()
    progress.practise("sets", right=True)
    assert Progress(tmp_path / "home/progress.json").record.score("sets") == Score("sets", 2, 1, 2)


values = st.recursive(
    st.none() | st.integers() | st.text(max_size=2),
    lambda inner: st.lists(inner) | st.dictionaries(st.sampled_from(["id", "step"]), inner),
    max_leaves=5,
)


@given(st.binary() | values.map(lambda v: json.dumps({"version": 1, "lessons": v}).encode()))
def test_any_bytes_give_a_record_or_a_clear_error(data):
    try:
        assert parse_record(data).version == 2
    except InputError as error:
        assert str(error)
