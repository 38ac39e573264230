from wstui.views.rows import RowBudget


def test_those_who_ask_first_get_the_rows():
    budget = RowBudget(6)
    assert [budget.take(3), budget.take_all(4), budget.take_all(2)] == [3, 0, 2]
    assert [len(budget.gap()), len(budget.gap()), budget.take(5), budget.left] == [1, 0, 0, 0]


def test_a_budget_that_is_overspent_gives_nothing():
    budget = RowBudget(-2)
    assert (budget.take(1), budget.take_all(1), budget.gap()) == (0, 0, [])
