"""Measuring live processes. Every process here is a child of the test."""

import os
import subprocess
import sys
from contextlib import closing, contextmanager
from dataclasses import replace
from statistics import mode

import pytest

from benchmarks import phases
from wstui.recording.live import process as live_process
from wstui.recording.live.history import History, memory_size
from wstui.recording.live.process import Mapping, Process, parse_mappings, parse_status
from wstui.recording.live.sampler import Ended, Sample, Sampler, Sweep, Window
from wstui.recording.live.targets import ExistingProcess, StartedCommand
from wstui.util.errors import InputError

pytestmark = pytest.mark.skipif(sys.platform != "linux", reason="needs Linux")

T = Window(0.02)
STEADY = [sys.executable, phases.__file__, "1", "60"]
STEADY_PAGES = phases.SIZES[0]
MIB = 2**20 // live_process.PAGE_BYTES


@contextmanager
def started(*words):
    command = StartedCommand(words, subprocess.DEVNULL, subprocess.DEVNULL)
    try:
        yield command
    finally:
        command.close()


def known_counts(target, wanted=7):
    """The pages used of the known mapping, in the first samples that have it."""
    counts = []
    for sample in Sampler(target, T, sweeps=False, most_seconds=20).events():
        assert isinstance(sample, Sample), sample
        counts += [found.pages for found in sample.mappings if phases.NAME in found.name]
        if len(counts) == wanted:
            return counts
    raise AssertionError


def test_each_phase_is_counted_exactly():
    with started(sys.executable, phases.__file__, "3", "0.25") as command:
        *samples, ended = Sampler(command, T, sweeps=False).events()
    counts = [m.pages for sample in samples for m in sample.mappings if phases.NAME in m.name]
    assert list(dict.fromkeys(n for n in counts if n in phases.SIZES)) == list(phases.SIZES)
    assert ended.reason == "The command exited with status 0."


IN_A_THREAD = f"""
import ctypes, runpy, threading
main = runpy.run_path({phases.__file__!r})["main"]
threading.Thread(target=main, args=(1, 60)).start()
"""


@pytest.mark.parametrize(
    "words",
    [
        ["sh", "-c", '"$@"; true', "wrapper", *STEADY],
        ["sh", "-c", 'sleep 0.1; exec "$@"', "exec", *STEADY],
        ["sh", "-c", '"$@" &', "launcher", *STEADY],
        [sys.executable, "-c", IN_A_THREAD],
        [sys.executable, "-c", IN_A_THREAD + "ctypes.CDLL(None).pthread_exit(0)"],
    ],
    ids=["wrapper", "exec", "launcher", "thread", "first thread exits"],
)
def test_the_work_is_found_wherever_it_is_and_ended_afterwards(words):
    with started(*words) as command:
        assert mode(known_counts(command)) == STEADY_PAGES
        worker = Process(command.process().pid)
    assert not worker.is_running()
    worker.close()


def test_a_command_that_ignores_being_asked_is_killed(monkeypatch):
    monkeypatch.setattr("wstui.recording.live.targets._SECONDS_TO_END_CLEANLY", 0.3)
    with started("sh", "-c", 'trap "" TERM; "$@"; true', "stubborn", *STEADY) as command:
        known_counts(command, 1)
        worker = Process(command.process().pid)
    assert not worker.is_running()
    assert command.survivors == []
    worker.close()


def test_a_sweep_never_shrinks_and_has_the_sample_in_it():
    with started(*STEADY) as command:
        for event in Sampler(command, T, most_seconds=20).events():
            if isinstance(event, Sample):
                sample = event
            elif event.finished:
                break
    lengths = [reading.window.seconds for reading in event.readings]
    assert lengths == [0.005, 0.01, 0.02, 0.04, 0.08, 0.16]
    assert all(reading.lasted >= reading.window.seconds for reading in event.readings)
    assert event.readings[2] is sample
    known = [m.pages for read in event.readings for m in read.mappings if phases.NAME in m.name]
    assert known == sorted(known)
    assert known[-1] == STEADY_PAGES


@pytest.mark.parametrize("wall_time", [False, True])
def test_a_sleeping_process_is_idle(wall_time):
    with started("sleep", "60") as command:
        sampler = Sampler(command, Window(0.05, wall_time), most_seconds=20)
        sample = next(event for event in sampler.events() if getattr(event, "idle", False))
    assert sample.is_whole == wall_time
    assert sample.resident_pages > 0


def test_a_process_that_exits_in_mid_window_gives_no_sample():
    with subprocess.Popen(["sleep", "0.2"]) as child:
        target = ExistingProcess(child.pid)
        events = list(Sampler(target, Window(30, wall_time=True)).events())
        target.close()
        assert [event.reason for event in events] == [f"Process {child.pid} has exited."]
        # It is now a zombie.
        with pytest.raises(InputError, match="has exited"):
            ExistingProcess(child.pid)


def test_no_permission_is_said(monkeypatch):
    real_open = Process._open

    def refuse(self, name, flags):
        if name == "clear_refs":
            raise PermissionError
        return real_open(self, name, flags)

    monkeypatch.setattr(Process, "_open", refuse)
    with pytest.raises(InputError, match="no permission to watch process"):
        ExistingProcess(os.getpid())


def test_use_bits_that_cannot_be_cleared_are_found_out(monkeypatch):
    live_process.check_system()
    monkeypatch.setattr(Process, "clear_use_bits", lambda self: None)
    with pytest.raises(InputError, match="counted 64 when none was used"):
        live_process.check_system()


def test_use_bits_that_are_never_set_are_found_out(monkeypatch):
    monkeypatch.setattr(live_process, "_pages", lambda pattern, counts: 0)
    with pytest.raises(InputError, match="0 when all were"):
        live_process.check_system()


def test_a_name_with_brackets_does_not_shift_the_fields():
    with open("/proc/self/stat", "rb") as file:  # noqa: PTH123
        rest = file.read().rpartition(b")")[2]
    status = parse_status(b"7 (a) Z (\xff)" + rest)
    assert status.name == "a) Z (\\xff"
    assert status.parent == os.getppid()


def test_the_parts_of_a_file_are_added_and_anonymous_blocks_are_not():
    def entry(start, name, resident, used):
        kib = live_process.PAGE_BYTES // 1024
        counts = f"Rss: {resident * kib} kB\nReferenced: {used * kib} kB\nAnonHugePages: 0 kB"
        return f"{start}-ffff rw-p 00000000 fe:00 12   {name}\n{counts}\n"

    entries = [("a0", "/my lib.so", 5, 1), ("b0", "/my lib.so", 4, 2), ("c0", "", 9, 9)]
    entries += [("d0", "", 2, 0), ("e0", "[vvar]", 0, 0)]
    assert parse_mappings("".join(entry(*row) for row in entries).encode()) == [
        Mapping("[anonymous c0]", 9, 9),
        Mapping("/my lib.so", 3, 9),
        Mapping("[anonymous d0]", 0, 2),
    ]


def sample_of(pages, seconds=0.02, pid=1, lasted=None, idle=False):
    mappings = [Mapping("[heap]", pages, 64 * MIB)]
    return Sample(1.0, pid, "job", Window(seconds), lasted or seconds, mappings, idle)


def history_of(*events):
    history = History()
    for event in events:
        history.add(event)
    return history


def test_the_verdict_leaves_out_open_windows_and_a_wrapper_that_ran_last():
    samples = [sample_of(2 * MIB), sample_of(6 * MIB), sample_of(0, idle=True)]
    summary = history_of(*samples, sample_of(1, pid=2), Ended("Done.")).current
    assert summary.verdict() == (
        "In 20 ms of CPU time it needs 4.0 MiB on average and 6.0 MiB at most, "
        "and it holds 64.0 MiB."
    )
    assert summary.warnings() == []
    assert memory_size(2048 * MIB) == "2.0 GiB"


def test_the_curve_is_the_mean_of_finished_sweeps_only():
    def sweep(*sizes):
        readings = tuple(map(sample_of, sizes, (0.02, 0.04)))
        return Sweep(T, readings, finished=len(sizes) == 2)

    events = [sample_of(10), sweep(10), sweep(10, MIB), sweep(20), sweep(20, 3 * MIB), sweep(900)]
    summary = history_of(*events).current
    assert [point.pages for point in summary.curve()] == [15, 2 * MIB]
    assert summary.verdict().endswith("In 40 ms it needs 2.0 MiB.")


def test_windows_that_ran_over_are_admitted():
    (warning,) = history_of(sample_of(1, lasted=0.05)).current.warnings()
    assert "really lasted 50.0 ms" in warning


def test_a_peak_between_two_readings_is_reported():
    program = """if True:
        import time
        while time.process_time() < 0.3: pass
        bytearray(b"x") * (128 << 20)
        until = time.process_time() + 0.3
        while time.process_time() < until: pass"""
    with started(sys.executable, "-c", program) as target:
        events = list(Sampler(target, Window(0.02), sweeps=False).events())
    # Only the readings from before the peak are kept, so the end alone can report it.
    early = [event for event in events[:-1] if event.peak_pages < 32 * MIB]
    summary = history_of(*early, events[-1]).current
    assert summary.peak_pages >= 120 * MIB
    assert "Its peak fell outside the measured windows" in summary.warnings()[0]


def test_a_mapping_that_was_freed_still_counts_in_the_means():
    freed = replace(sample_of(1), mappings=[Mapping("freed", 30, 30)])
    assert history_of(freed, sample_of(1)).current.mapping_pages["freed"] == 30


def test_other_processes_and_a_rising_curve_are_admitted():
    rising = Sweep(Window(0.02), (sample_of(10), sample_of(20, 0.04)), finished=True)
    assert history_of(replace(sample_of(10), other_processes=2), rising).current.warnings() == [
        "This leaves out the command's 2 other processes.",
        "s(T) is still rising at the longest T, so try a longer window.",
    ]


def test_a_curve_that_was_cut_short_while_rising_is_admitted():
    rising = Sweep(Window(0.02), (sample_of(10), sample_of(20, 0.04)), finished=False)
    assert "watch it for longer" in history_of(sample_of(10), rising).current.warnings()[0]


def test_a_large_start_is_told_apart_from_the_rest_of_the_run():
    sizes = [64 * MIB, 8 * MIB, 7 * MIB, 8 * MIB]
    assert history_of(*map(sample_of, sizes)).current.warnings() == [
        "It needed the most memory 1.0 s into the watching. "
        "Its last 2 windows needed at most 8.0 MiB. Check whether that peak comes again."
    ]
    assert history_of(*map(sample_of, reversed(sizes))).current.warnings() == []


def test_a_light_load_is_measured_in_ordinary_time():
    summary = history_of(replace(sample_of(8 * MIB, idle=True), window=Window(0.02, True))).current
    assert "needs 8.0 MiB" in summary.verdict()
    assert "almost idle" in summary.warnings()[0]


def test_a_peak_in_the_last_moment_counts_in_what_it_holds():
    with closing(Process(os.getpid())) as this:
        pages = this.peak_pages() + 20 * MIB
    program = f"""if True:
        import os, time
        while time.process_time() < 0.2: pass
        kept = b"x" * {pages * live_process.PAGE_BYTES}
        os._exit(0)"""
    with started(sys.executable, "-c", program) as target:
        summary = history_of(*Sampler(target, Window(0.02), sweeps=False).events()).current
    assert summary.peak_pages >= pages


def test_the_final_peak_is_known_unless_wstuis_own_size_hides_it():
    with closing(Process(os.getpid())) as this:
        pages = this.peak_pages() + 20 * MIB
    with (
        started(sys.executable, "-c", f"b'x' * {pages * live_process.PAGE_BYTES}") as large,
        started("true") as small,
    ):
        for command in (large, small):
            command.ending()
    assert pages <= large.peak_pages < pages + 30 * MIB
    assert small.peak_pages == 0
