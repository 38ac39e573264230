"""Every quantity that a lesson or a question can name, such as `size` or `faults`.

A quantity is a function of a `Query`, with a row in the `QUANTITIES` of one of the modules here.
It may also have a *coach*, which gives the hints and the known slips for a question that asks for
it. `formulas` combines quantities, and docs/lessons.md lists them all.
"""

from wstui.course.quantities import (
    cost,
    curves,
    localities,
    machine,
    policies,
    replacement,
    sizes,
    source,
    windows,
)
from wstui.course.quantities.query import Quantity

QUANTITIES: dict[str, Quantity] = {
    name: quantity
    for family in (windows, curves, localities, policies, replacement, cost, machine, sizes, source)
    for name, quantity in family.QUANTITIES.items()
}
