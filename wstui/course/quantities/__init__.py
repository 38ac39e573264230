"""Every quantity that a lesson or a question can name. Adding one takes a function and a row."""

from wstui.course.quantities import curves, localities, machine, policies, sizes, windows
from wstui.course.quantities.query import Quantity

QUANTITIES: dict[str, Quantity] = {
    name: quantity
    for family in (windows, curves, localities, policies, machine, sizes)
    for name, quantity in family.QUANTITIES.items()
}
