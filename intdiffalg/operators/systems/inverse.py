"""The inverse of an operator that is a unit."""

from __future__ import annotations

from typing import Any

from intdiffalg.errors import DivisionByZeroError, SingularProblemError
from intdiffalg.functions.exponential import exponentials_like
from intdiffalg.functions.polynomial import PolynomialRing
from intdiffalg.operators.systems.singular import kernel
from intdiffalg.operators.systems.solver import Solver


def solving_ring(ring: Any) -> Any:
    """Return the operators over the exponential polynomials in place of those over the polynomials."""
    algebra = ring.function_algebra()
    if not isinstance(algebra, PolynomialRing):
        return ring
    return exponentials_like(algebra).operators()


def inverse(T: Any) -> Any:
    """An operator is a unit exactly if the equation ``T(u) = f`` is regular without any condition."""
    if T.is_differential() and T.order() > 0:
        raise DivisionByZeroError(f"{T} has no inverse, as it has a kernel; see fundamental_right_inverse()")
    ring = solving_ring(T.parent())
    try:
        solver = Solver(ring, [[ring(T)]], [])
    except SingularProblemError:
        raise DivisionByZeroError(f"{T} has no inverse: it sees only finitely many values of a function") from None
    if solver.is_square() and solver.determinant:
        return solver.solution_operator[0][0]
    if found := kernel(solver):
        raise DivisionByZeroError(f"{T} has no inverse: it maps {found[0][0]} to 0")
    raise DivisionByZeroError(f"{T} has no inverse: not every function is among its values")
