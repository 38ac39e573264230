"""What pip would install on each system. Nobody should need a compiler to install wstui."""

import tomllib
from pathlib import Path

import pytest
from packaging.requirements import Requirement

PROJECT = tomllib.loads((Path(__file__).parents[1] / "pyproject.toml").read_text("utf-8"))


def required_on(system, machine):
    environment = {"sys_platform": system, "platform_machine": machine}
    return {
        requirement.name: requirement.specifier
        for requirement in map(Requirement, PROJECT["project"]["dependencies"])
        if requirement.marker is None or requirement.marker.evaluate(environment)
    }


def test_an_intel_mac_gets_the_last_cryptography_that_has_a_wheel_for_it():
    versions = required_on("darwin", "x86_64")["cryptography"]
    assert "48.0.1" in versions
    assert "49.0.0" not in versions


# A 32-bit Python on 64-bit Windows says AMD64 too, so no marker can tell the two apart.
@pytest.mark.parametrize("machine", ["x86", "AMD64", "ARM64"])
def test_windows_needs_no_cryptography(machine):
    assert not required_on("win32", machine).keys() & {"asyncssh", "cryptography"}


@pytest.mark.parametrize(("system", "machine"), [("linux", "x86_64"), ("darwin", "arm64")])
def test_other_systems_get_the_classroom_with_no_cap(system, machine):
    required = required_on(system, machine)
    assert "asyncssh" in required
    assert "cryptography" not in required
