"""The Fredholm alternative: the kernel, the compatibility conditions, and the generalized Green's operator."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from typing import Any

from intdiffalg.errors import InputError, UnsupportedError
from intdiffalg.expressions.tree import Add, Div, Node, Where, split_coefficient
from intdiffalg.functions.exponential import ExponentialPolynomial
from intdiffalg.operators.conditions import linear_combination
from intdiffalg.operators.matrices import Matrix, independent_rows, null_space, transposed
from intdiffalg.operators.real_forms import _has_named_roots
from intdiffalg.operators.systems.differential import monomial_coordinates
from intdiffalg.operators.systems.real_span import real_span
from intdiffalg.operators.systems.solver import Solver
from intdiffalg.operators.systems.vectors import (
    Functionals,
    Rows,
    combination,
    common_parent,
    difference,
    identity,
    product,
    single,
)
from intdiffalg.scalars.linear_algebra import adjugate

# How many powers of the variable are tried for an exceptional space.
_MOST_POWERS = 60


def kernel(solver: Solver) -> Matrix:
    """Return a basis of the solutions for the right side 0, real if it can be."""
    solutions = null_space(solver.matrix, len(solver.candidates), solver.field) if solver.candidates else []
    vectors = [solver.unknowns(combination(scalars, solver.candidates)) for scalars in solutions]
    if not vectors or not all(isinstance(f, ExponentialPolynomial) for vector in vectors for f in vector):
        return vectors
    vectors = list(map(_monic, vectors))
    if not _has_named_roots([(None, f) for vector in vectors for f in vector]):
        vectors = real_span(vectors, lambda parts: monomial_coordinates(parts)[1])
    return list(map(_tidied, vectors))


def _monic(vector: Sequence[Any]) -> list[Any]:
    """Scale a vector so that the first of its functions has a leading term with the coefficient 1."""
    first = next(filter(None, vector))
    terms = first.monomial_coefficients()
    c = terms[max(terms, key=lambda key: key[1])]
    if len(terms) == 1 and len(c._numerator) > 1 and (c.parameters() or _has_named_roots([(None, first)])):
        return list(vector)  # To divide an eigenvector by such a sum only lengthens it.
    return [f / c for f in vector]


def _tidied(vector: Sequence[Any]) -> list[Any]:
    """Divide a vector by the sign and the number with which its first entry is written."""
    number = _leading_number(next(filter(None, vector))._expression_())
    return [entry / number for entry in vector]


def _leading_number(node: Node) -> Any:
    if isinstance(node, Div):
        return _leading_number(node.numerator) / split_coefficient(node.denominator)[0]
    if isinstance(node, (Add, Where)):
        return _leading_number(next(node.children()))
    return split_coefficient(node)[0]


def compatibility(solver: Solver, values: Sequence[Any]) -> list[tuple[list[Any], Any]]:
    """Return independent pairs of a functional and the value that it must take on the right side.

    A combination of the rows that vanishes on every candidate has, on a solution, the value that it has on the
    particular solution. The functional is zero where the conditions contradict each other.
    """
    if not solver.matrix:
        return []
    R, values = solver.right_inverse, solver.padded(values)
    ring = common_parent(R, solver.ring)
    equations = [
        [*product([combination(y, solver.functionals.rows)], R)[0], linear_combination(y, values, None)]
        for y in null_space(transposed(solver.matrix), len(solver.matrix), solver.field)
    ]

    def coordinates(rows: Rows) -> Matrix:
        scalars = Functionals(ring, (row[:-1] for row in rows), solver.size).coordinates()
        return [[*found, row[-1]] for found, row in zip(scalars, rows, strict=True)]

    leading = [next(filter(None, row), None) for row in coordinates(equations)]
    equations = [[entry / c for entry in row] for row, c in zip(equations, leading, strict=True) if c is not None]
    equations = [equations[k] for k in independent_rows(coordinates(equations))]
    return [(row[:-1], row[-1]) for row in map(_tidied, real_span(equations, coordinates))]


def projector(vectors: Rows, functionals: Functionals) -> Matrix:
    """Return the projector onto the span of the vectors along those on which as many functionals vanish."""
    ring = common_parent(vectors, functionals.ring)
    cofactors, determinant = adjugate(functionals.matrix(vectors)) if vectors else ([], 1)
    if not determinant:
        raise InputError(
            "this is no exceptional space: a combination of its functions satisfies the compatibility conditions"
        )
    return Functionals(ring, functionals.rows, functionals.size).interpolation(vectors, cofactors, determinant)


def complement(vectors: Rows, functionals: Functionals) -> Matrix:
    return difference(identity(functionals.ring, functionals.size), projector(vectors, functionals))


def exceptional_space(functionals: Functionals, preferred: Rows) -> Matrix:
    """Return vectors that the functionals tell apart: the preferred ones, then powers of the variable."""
    chosen: Matrix = []
    candidates = _candidates(functionals, preferred)
    while len(chosen) < len(functionals):
        chosen.append(next(candidates))
        chosen = [chosen[k] for k in independent_rows(list(map(functionals, chosen)))]
    return chosen


def _candidates(functionals: Functionals, preferred: Rows) -> Iterator[list[Any]]:
    yield from map(list, preferred)
    power = functionals.ring.function_algebra().one()
    for _ in range(_MOST_POWERS):
        yield from (single(power, k, functionals.size) for k in range(functionals.size))
        power = power.integral()
    raise UnsupportedError("found no exceptional space for these compatibility conditions: give one")
