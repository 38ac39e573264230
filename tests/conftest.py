"""What every test shares: a private home folder, and the `posix` mark."""

import os
import sys
import tempfile
from pathlib import Path

import pytest
from hypothesis import HealthCheck, settings
from platformdirs import user_data_path

settings.register_profile(
    "quick",
    derandomize=True,
    deadline=None,
    database=None,
    max_examples=60,
    suppress_health_check=list(HealthCheck),
)
settings.register_profile(
    "long", settings.get_profile("quick"), derandomize=False, max_examples=5000
)
settings.load_profile(os.environ.get("HYPOTHESIS_PROFILE", "quick"))


# The classroom is not served from Windows, so its packages are not installed there.
collect_ignore = ["classroom"] if sys.platform == "win32" else []


def pytest_runtest_setup(item):
    if sys.platform == "win32" and item.get_closest_marker("posix"):
        pytest.skip("needs Linux or macOS")


def move_home(monkeypatch, home):
    """Point every folder of the user's at `home`, on any system and in child processes too."""
    for name in ("HOME", "USERPROFILE"):
        monkeypatch.setenv(name, str(home))
    for name in ("DATA", "CONFIG", "STATE", "CACHE"):
        monkeypatch.delenv(f"XDG_{name}_HOME", raising=False)
    # On Windows platformdirs asks the system, and heeds only variables of its own.
    for name, folder in (("APPDATA", "Roaming"), ("LOCAL_APPDATA", "Local")):
        monkeypatch.setenv(f"WIN_PD_OVERRIDE_{name}", str(home / "AppData" / folder))
    if not user_data_path("wstui").is_relative_to(home):
        pytest.exit("The tests would use your real progress file, so they have stopped.")


@pytest.fixture(autouse=True, scope="session")
def home_for_shared_fixtures(tmp_path_factory):
    """A fixture that several tests share is set up before any test's own home exists."""
    with pytest.MonkeyPatch.context() as monkeypatch:
        move_home(monkeypatch, tmp_path_factory.mktemp("home"))
        yield


@pytest.fixture(scope="session")
def homes(tmp_path_factory):
    """pytest lists a folder's contents to number each new one, which is slow with thousands."""
    return tmp_path_factory.mktemp("homes")


@pytest.fixture(autouse=True)
def private_home(homes):
    """No test reads or writes the real user's files, even after a `monkeypatch.undo()`."""
    home = Path(tempfile.mkdtemp(dir=homes))
    with pytest.MonkeyPatch.context() as monkeypatch:
        move_home(monkeypatch, home)
        monkeypatch.delenv("NO_COLOR", raising=False)
        yield home
