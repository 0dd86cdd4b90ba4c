"""Equality of boundary problems."""

from __future__ import annotations

from typing import TYPE_CHECKING

from intdiffalg.boundary.base_points import common_ring, moved
from intdiffalg.boundary.forcing import is_plain_generic
from intdiffalg.operators.conditions import Conditions

if TYPE_CHECKING:
    from intdiffalg.boundary.problem import BoundaryProblem


def are_equal(ours: BoundaryProblem, theirs: BoundaryProblem) -> bool:
    """The conditions allow the same functions if those of both problems together have no greater rank than either."""
    base_point = ours._operator.parent()._base_point
    if ours._operator != moved(theirs._operator, base_point):
        return False
    f, g = (None if is_plain_generic(h) else h for h in moved((ours._right_side, theirs._right_side), base_point))
    if not (f is g or f == g):
        return False
    ring = common_ring(ours._operator.parent(), [theirs._operator])
    spaces = [(p.conditions(), p._values) for p in (ours, theirs)]
    spaces.append((ours.conditions() + theirs.conditions(), ours._values + theirs._values))
    return len({len(Conditions(ring, conditions).echelon_form(values)) for conditions, values in spaces}) == 1
