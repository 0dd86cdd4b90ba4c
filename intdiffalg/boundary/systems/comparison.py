"""Equality of systems and of integral equations."""

from __future__ import annotations

from typing import Any

from intdiffalg.boundary.base_points import common_ring, moved
from intdiffalg.boundary.forcing import is_plain_generic
from intdiffalg.operators.matrices import independent_rows
from intdiffalg.operators.systems.vectors import Functionals, converted


def are_equal(ours: Any, theirs: Any) -> bool:
    """Problems are equal if their equations are, one by one, and their conditions allow the same functions."""
    size = len(ours._unknowns)
    if theirs._variable() != ours._variable() or (size > 1 and set(ours._unknowns) != set(theirs._unknowns)):
        return False
    places = [theirs._unknowns.index(name) for name in ours._unknowns] if size > 1 else [0]
    ring = common_ring(ours._ring, theirs._operators[0])

    def aligned(rows: Any) -> Any:
        return converted(ring, ([row[k] for k in places] for row in rows))

    if aligned(theirs._operators) != ours._operators or not _same_right_sides(ours, theirs):
        return False
    rows = Functionals(ring, ours._conditions.rows + aligned(theirs._conditions.rows), size).coordinates()
    rows = [[*row, value] for row, value in zip(rows, ours._values + theirs._values, strict=True)]
    cut = len(ours._values)
    return len({len(independent_rows(part)) for part in (rows[:cut], rows[cut:], rows)}) == 1


def _same_right_sides(ours: Any, theirs: Any) -> bool:
    f, g = (moved(tuple(problem._right_sides), ours._ring._base_point) for problem in (ours, theirs))
    return bool(len(f) == 1 and is_plain_generic(f[0]) and is_plain_generic(g[0]) or f == g)
