import threading

from wstui.util.jobs import JobRunner


def until(is_ready):
    while not is_ready():
        yield 0.0
    return "done"


def test_an_end_that_a_frame_is_waiting_for_is_not_reported():
    go_on, reported = threading.Event(), threading.Event()
    runner = JobRunner(lambda: go_on.is_set() and job.finished.is_set() and reported.set())
    job = runner.start("", until(go_on.is_set))
    thread = runner._thread
    job.is_awaited = True
    go_on.set()
    thread.join()
    assert job.result() == "done"
    assert not reported.is_set()


def test_an_end_that_comes_after_the_wait_is_reported():
    go_on, reported = threading.Event(), threading.Event()
    runner = JobRunner(lambda: go_on.is_set() and job.finished.is_set() and reported.set())
    job = runner.start("", until(go_on.is_set))
    job.wait(0.001)
    go_on.set()
    assert reported.wait(30)
    assert job.result() == "done"
