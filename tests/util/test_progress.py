import doctest

from wstui.util import progress


def test_the_example_in_the_docstring():
    results = doctest.testmod(progress)
    assert results.attempted and not results.failed


def test_a_stage_reports_its_share_of_the_whole():
    assert list(progress.stage((done for done in (0, 0.5, 1)), 1, 4)) == [0.25, 0.375, 0.5]
