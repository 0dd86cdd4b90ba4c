"""Equality of systems and of integral equations."""

from __future__ import annotations

from typing import Any

from intdiffalg.boundary.forcing import is_plain_generic
from intdiffalg.operators.matrices import independent_rows
from intdiffalg.operators.systems.vectors import Functionals, common_parent, converted


def are_equal(ours: Any, theirs: Any) -> bool:
    """Problems are equal if their equations are, one by one, and their conditions allow the same functions."""
    size, algebra = len(ours._unknowns), ours._ring.function_algebra()
    if theirs._variable() != ours._variable() or (size > 1 and set(ours._unknowns) != set(theirs._unknowns)):
        return False
    places = [theirs._unknowns.index(name) for name in ours._unknowns] if size > 1 else [0]
    moved = theirs._ring.function_algebra()._with_base_point_(algebra.base_point())
    ring = common_parent([[moved.one()]], ours._ring)

    def aligned(rows: Any) -> Any:
        return converted(ring, ([row[k] for k in places] for row in rows))

    if aligned(theirs._operators) != ours._operators or not _same_right_sides(ours._right_sides, theirs._right_sides):
        return False
    rows = Functionals(ring, ours._conditions.rows + aligned(theirs._conditions.rows), size).coordinates()
    rows = [[*row, value] for row, value in zip(rows, ours._values + theirs._values, strict=True)]
    cut = len(ours._values)
    return len({len(independent_rows(part)) for part in (rows[:cut], rows[cut:], rows)}) == 1


def _same_right_sides(ours: Any, theirs: Any) -> bool:
    if len(ours) == 1 and is_plain_generic(ours[0]) and is_plain_generic(theirs[0]):
        return True
    # Functions with different base points do not compare, but their formulas do.
    return all(f == g or str(f) == str(g) for f, g in zip(ours, theirs, strict=True))
