"""The Fredholm alternative: the kernel, the compatibility conditions, and the generalized Green's operator."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from typing import Any

from intdiffalg.errors import InputError, UnsupportedError
from intdiffalg.expressions.tree import Add, Div, Node, Where, split_coefficient
from intdiffalg.functions.exponential_element import ExponentialPolynomial
from intdiffalg.operators.conditions import linear_combination
from intdiffalg.operators.matrices import Matrix, independent_rows, null_space, transposed
from intdiffalg.operators.real_forms import named_roots
from intdiffalg.operators.systems.differential import monomial_coordinates
from intdiffalg.operators.systems.real_span import divided, real_span
from intdiffalg.operators.systems.solver import Solver
from intdiffalg.operators.systems.vectors import (
    Functionals,
    Rows,
    combination,
    difference,
    identity,
    parent_of_rows,
    product,
    single,
)
from intdiffalg.scalars.linear_algebra import adjugate, cramer

# How many powers of the variable are tried for an exceptional space.
_MOST_POWERS = 60


def kernel(solver: Solver) -> Matrix:
    """Return a basis of the solutions for the right side 0, real if it can be."""
    vectors = _solutions(solver, solver.matrix)
    if not vectors or not all(isinstance(f, ExponentialPolynomial) for vector in vectors for f in vector):
        return vectors
    if solver.is_large:
        return vectors
    if named_roots(f for vector in vectors for f in vector):
        return [_tidied(_monic(vector)) for vector in vectors]
    # The conditions come last, as they would give complex exponentials a phase that no real part gets rid of.
    basis = _solutions(solver, solver.rows_without_conditions()) if solver.conditions else vectors
    if not all(isinstance(f, ExponentialPolynomial) for vector in basis for f in vector):
        basis = vectors
    basis = list(map(_tidied, real_span(list(map(_monic, basis)), lambda parts: monomial_coordinates(parts)[1])))
    if len(basis) == len(vectors):
        return basis
    matrix = Functionals(solver.ring, solver.conditions, solver.size).matrix(basis)
    return list(map(_tidied, _combinations(basis, matrix)))


def _solutions(solver: Solver, rows: Rows) -> Matrix:
    """The homogeneous solutions come last, so that their coefficients are the free ones."""
    count = len(solver.system.vectors)
    candidates, *rows = ([*row[count:], *row[:count]] for row in (solver.candidates, *rows))
    solutions = null_space(rows, len(candidates), solver.field, solver.is_large) if candidates else []
    return [solver.unknowns(combination(scalars, candidates)) for scalars in solutions]


def _combinations(basis: Rows, matrix: Rows) -> Iterator[list[Any]]:
    """Yield a basis of the combinations that a matrix maps to zero. Cramer's rule keeps it free of quotients."""
    rows = [matrix[k] for k in independent_rows(matrix)]
    pivots = independent_rows(transposed(rows))
    square = [[row[k] for k in pivots] for row in rows]
    for free in (k for k in range(len(basis)) if k not in pivots):
        if not any(row[free] for row in rows):
            yield list(basis[free])
        else:
            numerators, minor = cramer(square, [-row[free] for row in rows])
            yield combination([*numerators, minor], [basis[k] for k in (*pivots, free)])


def _monic(vector: Sequence[Any]) -> list[Any]:
    """Scale a vector so that one function has the leading coefficient 1: the first for which no pole arises."""
    scaled = []
    for first in filter(None, vector):
        terms = first.monomial_coefficients()
        c = terms[max(terms, key=lambda key: (key[1], terms[key] == 1))]
        # To divide an eigenvector by such a sum only lengthens it.
        is_long = len(terms) == 1 and len(c._numerator) > 1 and (c.parameters() or named_roots([first]))
        scaled.append(list(vector) if is_long else divided(vector, c))
        if not any(f.exceptional_cases() for f in scaled[-1]):
            return scaled[-1]
    return scaled[0]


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
    ring = parent_of_rows(R, solver.ring)
    equations = [
        [*product([combination(y, solver.functionals.rows)], R)[0], linear_combination(y, values, None)]
        for y in null_space(transposed(solver.matrix), len(solver.matrix), solver.field, solver.is_large)
    ]

    def coordinates(rows: Rows) -> Matrix:
        scalars = Functionals(ring, (row[:-1] for row in rows), solver.size).coordinates()
        return [[*found, row[-1]] for found, row in zip(scalars, rows, strict=True)]

    leading = [next(filter(None, row), None) for row in coordinates(equations)]
    equations = [divided(row, c) for row, c in zip(equations, leading, strict=True) if c is not None]
    equations = [equations[k] for k in independent_rows(coordinates(equations))]
    return [(row[:-1], row[-1]) for row in map(_tidied, real_span(equations, coordinates))]


def projector(vectors: Rows, functionals: Functionals) -> Matrix:
    """Return the projector onto the span of the vectors along those on which as many functionals vanish."""
    ring = parent_of_rows(vectors, functionals.ring)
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
