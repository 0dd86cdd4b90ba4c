"""The solution of ``T(u) = f`` with conditions, reduced to a differential system and linear algebra.

In the new unknowns ``w`` of ``volterra``, the equation reads ``P(w) + sum(phi_k * beta_k(w)) = f`` with a
differential system ``P`` and finitely many functionals ``beta_k``. So ``w`` is a particular solution for ``f`` plus a
combination of *candidates*: the homogeneous solutions of ``P``, and for each ``k`` a solution for ``-phi_k``, whose
coefficient must be ``beta_k(w)``. With the conditions, that is a finite linear system for the coefficients.
"""

from __future__ import annotations

from collections import Counter
from collections.abc import Sequence
from functools import cached_property
from typing import Any

from intdiffalg.errors import SingularProblemError, UnsupportedError
from intdiffalg.operators.fundamental import constant_coefficients
from intdiffalg.operators.matrices import Matrix, independent_rows, transposed
from intdiffalg.operators.systems import volterra
from intdiffalg.operators.systems.differential import (
    ConstantSystem,
    DifferentialSystem,
    SingleEquation,
    column_orders,
    holds_exponentials,
)
from intdiffalg.operators.systems.vectors import (
    Functionals,
    Rows,
    Vector,
    added,
    combination,
    converted,
    difference,
    parent_of_rows,
    product,
    single,
)
from intdiffalg.operators.words import BASE, INTEGRAL, Word
from intdiffalg.scalars.linear_algebra import adjugate, cramer, determinant, echelon_form, echelon_form_by_minors


class Solver:
    """A square matrix of operators of one ``ring``, with rows of conditions and perhaps a fundamental matrix.

    The rows of ``matrix`` say, in this order, that ``w`` starts from rest at the ``anchor``, that the conditions
    hold, and that each coefficient is its ``beta_k(w)``. Its columns belong to the ``candidates``.
    """

    def __init__(self, ring: Any, operators: Rows, conditions: Rows, given: Rows | None = None) -> None:
        self.ring, self.size, self.field = ring, len(operators), ring.base_ring()
        self.conditions = conditions
        self._reduction = volterra.reduction(ring, operators)
        operators, conditions = self._reduction.operators, self._reduction.on_new_unknowns(conditions)
        self._rest, self._width = self._reduction.rest, len(operators)
        self.anchor = self._best_anchor(operators)
        self.differential = [[T.decomposition()[0] for T in row] for row in operators]
        self.system = self._differential_system(given)
        loads, functionals = self._finite_rank_part(operators)
        self.candidates = [*self.system.vectors, *map(self.system.particular_solution, loads)]
        rows = [*(self.derivative(j, k) for j, k in self._rest), *conditions, *functionals]
        self.functionals, self._load_count = Functionals(ring, rows, self._width), len(loads)
        self.matrix = self.functionals.matrix(self.candidates)
        for k in range(1, len(loads) + 1):
            self.matrix[-k][-k] += 1

    def _best_anchor(self, operators: Rows) -> Any:
        """Return the lower limit of the Volterra terms: the point where most values of ``w`` can be made zero."""
        words = ((j, word) for row in operators for j, T in enumerate(row) for word in T._terms)
        counts = Counter(w.character for j, w in words if w.character is not None and (j, w.order) in self._rest)
        return max(self.ring._sorted_keys_(Word(c, 0) for c in counts or [BASE]), key=lambda w: counts[w[0]]).character

    def derivative(self, unknown: int, order: int) -> list[Any]:
        """Return the condition that takes a derivative of one component at the anchor."""
        condition = self.ring._from_terms({Word(self.anchor, order): self.ring.function_algebra().one()})
        return single(condition, unknown, self._width)

    def _differential_system(self, given: Rows | None) -> DifferentialSystem:
        P = self.differential
        if not all(map(any, P)) or not all(map(any, transposed(P))):
            raise SingularProblemError(
                "the equations do not determine the unknowns: an unknown, or a whole equation, occurs only in point "
                "values and in integrals between fixed limits, as in a Fredholm equation of the first kind"
            )
        if given is not None and self._rest:
            raise UnsupportedError("a fundamental system cannot be given for an equation with Volterra terms")
        try:
            if self._width == 1:
                return SingleEquation(P[0][0], None if given is None else given[0])
            constants: list[Any] = [[constant_coefficients(T.coefficients()) for T in row] for row in P]
            if (
                given is None
                and holds_exponentials(self.ring.function_algebra())
                and all(entry is not None for row in constants for entry in row)
            ):
                return ConstantSystem(self.ring, constants)
            from intdiffalg.operators.systems.variable import VariableSystem

            return VariableSystem(self.ring, P, given)
        except UnsupportedError:
            if not self._rest:
                raise
            raise volterra.unsupported_kernel(self.ring) from None

    def _finite_rank_part(self, operators: Rows) -> tuple[Matrix, Matrix]:
        """Return the ``-phi_k`` and the ``-beta_k``. Terms whose functions differ at most in sign are joined."""
        loads: Matrix = []
        functionals: Matrix = []
        algebra = self.ring.function_algebra()
        for j, column in enumerate(transposed(operators)):
            for word in {word: None for T in column for word in T._terms if word.character is not None}:
                if word.order != INTEGRAL and word.character == self.anchor and (j, word.order) in self._rest:
                    continue
                phi = [T._terms.get(word, algebra.zero()) for T in column]
                load, beta = [-f for f in phi], self.ring._from_terms({word: algebra.one()})
                if load not in loads and phi in loads:
                    load, beta = phi, -beta
                if load not in loads:
                    loads.append(load)
                    functionals.append([self.ring.zero()] * self._width)
                functionals[loads.index(load)][j] -= beta
        return loads, functionals

    def padded(self, values: Sequence[Any]) -> list[Any]:
        """Return the right sides of all rows, from those of the conditions."""
        return [*[self.field.zero()] * len(self._rest), *values, *[self.field.zero()] * self._load_count]

    def rows_without_conditions(self) -> Matrix:
        return self.matrix[: len(self._rest)] + self.matrix[len(self._rest) + len(self.conditions) :]

    def unknowns(self, w: Vector) -> list[Any]:
        return self._reduction.old_unknowns(w, lambda T, f: T(f))

    def start(self, f: Vector, values: Sequence[Any]) -> tuple[list[Any], list[Any]]:
        """Return a particular solution ``w``, and what it lacks in each row."""
        w = self.system.particular_solution([*f, *[self.ring.function_algebra().zero()] * (self._width - self.size)])
        return w, [self.field(a - b) for a, b in zip(self.padded(values), self.functionals(w), strict=True)]

    def unique_solution(self, w: Vector, defects: Sequence[Any]) -> list[Any] | None:
        """Return the solution by Cramer's rule, or None if the problem is singular."""
        if not self.is_square():
            return None
        if not self.candidates:
            return self.unknowns(w)
        if (short := self._from_initial_values(defects)) is not None:
            return self.unknowns(added(w, short))
        numerators, denominator = cramer(self.matrix, defects)
        if not denominator:
            return None
        inverse = ~denominator
        return self.unknowns(added(w, [f * inverse for f in combination(numerators, self.candidates)]))

    def _from_initial_values(self, defects: Sequence[Any]) -> list[Any] | None:
        """Solve an initial value problem without a determinant of named roots, which would run to pages."""
        system, rows = self.system, self.functionals.rows
        if self._load_count or not isinstance(system, ConstantSystem) or not self.is_large:
            return None
        state = [(j, k) for j, order in enumerate(column_orders(self.differential)) for k in range(order)]
        words = {(j, word) for row in rows for j, T in enumerate(row) for word in T._terms}
        character = next((word.character for _, word in words), None)
        if len(state) != len(rows) or words != {(j, Word(character, k)) for j, k in state}:
            return None
        terms = ([row[j]._terms.get(Word(character, k)) for j, k in state] for row in rows)
        matrix = [[self.field.zero() if f is None else f.constant_value() for f in row] for row in terms]
        numerators, denominator = cramer(matrix, defects)
        if not denominator:
            return None
        values = {pair: numerator / denominator for pair, numerator in zip(state, numerators, strict=True)}
        return system.with_initial_values(self.ring._point(character), values)

    def some_solution(self, w: Vector, defects: Sequence[Any]) -> list[Any] | None:
        """Return any solution, or None if there is none."""
        augmented = [[*row, defect] for row, defect in zip(self.matrix, defects, strict=True)]
        rows, pivots = (echelon_form_by_minors if self.is_large else echelon_form)(augmented)
        if len(self.candidates) in pivots:
            return None
        if pivots:
            w = added(w, combination([row[-1] for row in rows], [self.candidates[k] for k in pivots]))
        return self.unknowns(w)

    def is_square(self) -> bool:
        return len(self.functionals) == len(self.candidates)

    def freedom(self) -> int:
        """Return how many conditions a regular problem has. It is negative for an equation of the first kind."""
        return len(self.system.vectors) - len(self._rest)

    @cached_property
    def is_large(self) -> bool:
        """Whether elimination would swell, so that quotients of determinants serve better."""
        if len(self.candidates) > 3 and isinstance(self.system, ConstantSystem) and self.system.has_named_roots():
            return True
        if not self._load_count or len(self.matrix) <= 5:
            return False
        return sum(len(getattr(c, "_numerator", ())) > 1 for row in self.matrix for c in row) >= len(self.matrix)

    @cached_property
    def determinant(self) -> Any:
        return determinant(self.matrix) if self.matrix else self.field.one()

    @cached_property
    def initial_data(self) -> tuple[list[tuple[int, int]], Matrix]:
        """The derivatives ``(unknown, order)`` at the anchor that fix a homogeneous solution of ``P``, with values."""
        count, orders = len(self.system.vectors), column_orders(self.differential)
        usual = [(j, k) for j, order in enumerate(orders) for k in range(order)]
        # Where the leading matrix is singular, some of the usual initial values follow from the others.
        preferred = sorted(usual, key=lambda pair: (pair not in self._rest, pair[1] if len(usual) > count else 0))
        matrix = Functionals(self.ring, (self.derivative(*pair) for pair in preferred), self._width)
        values = dict(zip(preferred, matrix.matrix(self.system.vectors), strict=True))
        chosen = [preferred[k] for k in independent_rows(list(values.values()))] if len(usual) > count else usual
        chosen.sort(key=lambda pair: (pair not in self._rest, pair))
        return chosen, [values[pair] for pair in chosen]

    @cached_property
    def minor(self) -> tuple[list[int], list[int]]:
        """The rows and the columns of a largest invertible part of the matrix."""
        if self.is_square() and self.determinant:
            return list(range(len(self.matrix))), list(range(len(self.matrix)))
        rows = independent_rows(self.matrix)
        return rows, independent_rows(transposed([self.matrix[k] for k in rows]))

    def minor_matrix(self) -> Matrix:
        rows, columns = self.minor
        return [[self.matrix[j][k] for k in columns] for j in rows]

    @property
    def right_inverse(self) -> Matrix:
        """The operator that maps a right side to a particular solution ``w``."""
        return [row[: self.size] for row in self.system.right_inverse]

    @cached_property
    def solution_operator(self) -> Matrix:
        """The operator that gives a solution for zero values wherever there is one, such as the Green's operator."""
        R, (rows, columns) = self.right_inverse, self.minor
        ring = parent_of_rows([*R, *self.candidates], self.ring)
        G = self._reduction.old_unknowns(R, lambda q, row: [q * T for T in row])
        if rows:
            images = Functionals(ring, product([self.functionals.rows[k] for k in rows], R), self.size)
            vectors = [self.unknowns(self.candidates[k]) for k in columns]
            G = difference(G, images.interpolation(vectors, *adjugate(self.minor_matrix())))
        return converted(ring, G)
