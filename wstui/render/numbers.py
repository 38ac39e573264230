"""How shares, rates and mean sizes are written, the same in every view."""

from wstui.render.table import rounded


def percent(share: float, tenths: bool = False) -> str:
    """Only none is 0%, and only all is 100%."""
    if share in (0, 1):
        return f"{share:.0%}"
    if not 0.0005 <= share < 0.9995:
        return "<0.1%" if share < 0.5 else ">99.9%" if tenths else "99%"
    if tenths or share < 0.0095:
        return f"{share:.1%}"
    return f"{min(share, 0.99):.0%}"


def rate(value: float) -> str:
    """A missing or fault rate, to two digits that say something."""
    return rounded(value, 2 if value >= 0.1 else 4 if value < 0.01 else 3)


def pages(mean: float) -> str:
    """A mean size, to the places that are worth reading."""
    return f"{mean:,.{2 if mean < 10 else 1 if mean < 1000 else 0}f}"
