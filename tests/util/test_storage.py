import pytest

from wstui.util.errors import InputError
from wstui.util.storage import AlreadyExistsError, save_text, saving


def test_a_failed_save_leaves_the_old_file_and_no_other(tmp_path):
    path = tmp_path / "deck"
    save_text(path, "old")
    with pytest.raises(KeyboardInterrupt), saving(path, overwrite=True) as file:
        file.write(b"half")
        raise KeyboardInterrupt
    assert [(each, each.read_text()) for each in tmp_path.iterdir()] == [(path, "old")]


def test_a_file_that_appears_meanwhile_is_not_overwritten(tmp_path):
    with pytest.raises(AlreadyExistsError), saving(tmp_path / "deck"):
        (tmp_path / "deck").write_text("theirs")
    assert (tmp_path / "deck").read_text() == "theirs"


def test_a_missing_folder_is_named(tmp_path):
    with pytest.raises(InputError, match=r"cannot save .*nowhere"):
        save_text(tmp_path / "nowhere" / "deck", "text")
