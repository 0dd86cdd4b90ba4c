"""Point loads at the ends of the interval, which leave open on which side of them a condition is meant."""

from __future__ import annotations

from collections.abc import Sequence
from typing import TYPE_CHECKING, Any

from intdiffalg.boundary.statement import applied
from intdiffalg.errors import InputError
from intdiffalg.expressions.text import to_text
from intdiffalg.operators.words import INTEGRAL

if TYPE_CHECKING:
    from intdiffalg.boundary.problem import BoundaryProblem


def check_end_loads(problem: BoundaryProblem, f: Any, particular: Any, values: Sequence[Any]) -> None:
    """Refuse a load at an end that makes a condition jump, and name the conditions that stand for that load."""
    loaded = {place for place, _ in f._impulses}.intersection(problem._points())
    if not loaded:
        return
    points = f.parent().point_order().sorted(problem._points())
    outwards = {end: side for end, side in ((points[-1], 1), (points[0], -1)) if end in loaded}
    ring, restated = problem.operator().parent(), []
    for condition, value in zip(problem.conditions(), values, strict=True):
        change = ring.base_ring().zero()
        for word, c in condition._terms.items():
            if word.order != INTEGRAL and (end := ring._point(word.character)) in outwards:
                jump = particular.parent()._calculus.jumps(particular, end, word.order + 1)[-1]
                change += outwards[end] * c.constant_value() * jump
        if change:
            restated.append(f"{to_text(applied(condition, problem._unknown))} = {(value - change).reduced()}")
    if restated:
        places = " and ".join(str(point) for point in points if point in outwards)
        raise InputError(
            f"a point load at the boundary point {places} makes a condition jump, so it is not clear on which side "
            "that holds. If the load is to act on the interval, as an end force or an initial impulse, leave it out "
            f"of the equation and use the condition {'; '.join(restated)}"
        )
