"""Differential systems with variable coefficients, by variation of constants."""

from __future__ import annotations

from functools import cached_property
from typing import Any

from categories.sums import balanced_sum
from intdiffalg.errors import InputError, UndecidedError, UnsupportedError
from intdiffalg.operators.action import as_function
from intdiffalg.operators.conditions import antiderivative
from intdiffalg.operators.fundamental import FundamentalSystem, reciprocal
from intdiffalg.operators.matrices import Matrix, transposed
from intdiffalg.operators.systems.differential import DifferentialSystem, coefficients_of, column_orders
from intdiffalg.operators.systems.vectors import Rows, Vector, converted, image, parent_of_rows, product, single
from intdiffalg.operators.words import INTEGRAL
from intdiffalg.scalars.linear_algebra import adjugate


class VariableSystem(DifferentialSystem):
    """A system that can be solved for the highest derivative of each unknown.

    Its state lists each unknown with its derivatives below the highest. ``given`` has a column for each homogeneous
    solution, and a row for each unknown or for each entry of the state.
    """

    def __init__(self, ring: Any, operators: Rows, given: Rows | None) -> None:
        self._operators, self._algebra, self._orders = operators, ring.function_algebra(), column_orders(operators)
        self._state = [(j, k) for j, order in enumerate(self._orders) for k in range(order)]
        self._leading_cofactors, self.leading = adjugate(coefficients_of(operators, list(enumerate(self._orders))))
        if not self.leading:
            raise UnsupportedError(
                "the leading matrix, of the coefficients of each unknown's highest derivative, is singular: such a "
                "differential-algebraic system is solved for constant coefficients only, without a fundamental matrix"
            )
        self.vectors = self._found() if given is None else self._checked(given)
        self._algebra = parent_of_rows(self.vectors, self._algebra)
        self.vectors = converted(self._algebra, self.vectors)
        if self._state and not self._wronskian[1]:
            raise InputError("the columns of the fundamental matrix are linearly dependent: its determinant is zero")

    @cached_property
    def _leading_inverse(self) -> Matrix:
        inverse = reciprocal(self.leading, "the determinant of the leading matrix")
        return [[entry * inverse for entry in row] for row in self._leading_cofactors]

    @cached_property
    def _highest(self) -> Matrix:
        """The highest derivatives of a homogeneous solution, in terms of its state."""
        return [
            [-c for c in row] for row in product(self._leading_inverse, coefficients_of(self._operators, self._state))
        ]

    def _from_state(self, state: Vector) -> list[Any]:
        return [
            state[self._state.index((j, 0))] if order else product([self._highest[j]], [[y] for y in state])[0][0]
            for j, order in enumerate(self._orders)
        ]

    def _checked(self, given: Rows) -> Matrix:
        size, count = len(self._orders), len(self._state)
        if len(given) not in (size, count) or any(len(row) != count for row in given):
            rows = f"{size} rows, one for each unknown," if size != count else f"{size} rows"
            raise InputError(f"the fundamental matrix needs {rows} and {count} columns, one for each solution")
        columns = transposed([[as_function(self._algebra, f) for f in row] for row in given])
        are_states = len(given) == count and all(y == self._state_of(self._from_state(y)) for y in columns)
        if not are_states and len(given) != size:
            raise InputError(f"with {count} rows, a fundamental matrix lists each unknown followed by its derivatives")
        vectors = list(map(self._from_state, columns)) if are_states else columns
        for column, vector in zip(columns, vectors, strict=True):
            try:
                defects = image(self._operators, vector)
                if any(defects):
                    raise InputError(
                        f"the column {column} of the fundamental matrix does not solve the homogeneous system, which "
                        f"maps it to {defects}"
                    )
            except UndecidedError as error:
                raise UndecidedError(f"cannot prove that {column} solves the homogeneous system: {error}") from None
        return vectors

    def _state_of(self, vector: Vector) -> list[Any]:
        return [vector[j].derivative(k) for j, k in self._state]

    def _found(self) -> Matrix:
        if not self._state:
            return []
        one = self._algebra.one()
        companion = [
            single(one, place + 1, len(self._state)) if k + 1 < self._orders[j] else self._highest[j]
            for place, (j, k) in enumerate(self._state)
        ]
        algebra = parent_of_rows(companion, self._algebra)
        states = _first_order_solutions(converted(algebra, companion))
        if states is None:
            raise UnsupportedError(
                "found no fundamental matrix for this system with variable coefficients: give one as "
                "fundamental_matrix=[[...], ...], with a row for each unknown and a column for each solution"
            )
        return [self._from_state(state) for state in states]

    @cached_property
    def _wronskian(self) -> tuple[Matrix, Any]:
        return adjugate(transposed([self._state_of(vector) for vector in self.vectors]))

    @cached_property
    def _weights(self) -> Matrix:
        """The matrix that maps a right side to the derivatives of the varied constants."""
        if not self._state:
            return []
        cofactors, determinant = self._wronskian
        inverse, nothing = reciprocal(determinant, "the Wronskian"), [self._algebra.zero()] * len(self._orders)
        loads = [self._leading_inverse[j] if k + 1 == self._orders[j] else nothing for j, k in self._state]
        return [[entry * inverse for entry in row] for row in product(cofactors, loads)]

    @cached_property
    def right_inverse(self) -> Matrix:
        F = parent_of_rows([*self._weights, *self._leading_inverse], self._algebra)
        pairs = list(zip(converted(F, self.vectors), converted(F, self._weights), strict=True))
        return [
            [
                F.operators()._assemble((u[j], None, INTEGRAL, v[k]) for u, v in pairs) + (F.zero() if order else c)
                for k, c in enumerate(self._leading_inverse[j])
            ]
            for j, order in enumerate(self._orders)
        ]

    def particular_solution(self, f: Vector) -> list[Any]:
        column = [[g] for g in f]
        constants = [antiderivative(rate) for (rate,) in product(self._weights, column)]
        return [
            balanced_sum(
                [u[j] * c for u, c in zip(self.vectors, constants, strict=True)]
                + ([] if order else product([self._leading_inverse[j]], column)[0])
            )
            for j, order in enumerate(self._orders)
        ]


def _first_order_solutions(A: Matrix) -> Matrix | None:
    """Return a basis of the solutions of ``y' = A*y``, or None."""
    return _block_by_block(A) or _by_elimination(A)


def _block_by_block(A: Matrix) -> Matrix | None:
    """Solve first for unknowns whose equations hold no others; they are then a right side for the rest."""
    size, algebra = len(A), A[0][0].parent()
    closures = []
    for start in range(size):
        reached = [start]
        for j in reached:
            reached += [k for k in range(size) if k not in reached and A[j][k]]
        closures.append(sorted(reached))
    first = min(closures, key=len)
    rest = [k for k in range(size) if k not in first]
    if not rest:
        return None
    ring = algebra.operators()
    D = ring.derivation()
    leading, trailing = (
        VariableSystem(ring, [[D * int(j == k) - A[j][k] for k in block] for j in block], None)
        for block in (first, rest)
    )
    coupling = [[ring(A[j][k]) for k in first] for j in rest]
    solutions = [[*y, *trailing.particular_solution(image(coupling, y))] for y in leading.vectors]
    solutions += [[algebra.zero()] * len(first) + y for y in trailing.vectors]
    return [[y[(first + rest).index(k)] for k in range(size)] for y in solutions]


def _by_elimination(A: Matrix) -> Matrix | None:
    """Find one unknown whose derivatives give all the others, and solve the single equation that it satisfies."""
    size, algebra = len(A), A[0][0].parent()
    for start in range(size):
        rows = [single(algebra.one(), start, size)]
        for _ in range(size):
            rows.append([c.derivative() + d for c, d in zip(rows[-1], product(rows[-1:], A)[0], strict=True)])
        cofactors, determinant = adjugate(rows[:-1])
        if not determinant:
            continue
        inverse = reciprocal(determinant, "a determinant")
        lower = [-c * inverse for c in product(rows[-1:], cofactors)[0]]
        ring = parent_of_rows([lower], algebra).operators()
        T = balanced_sum([ring(c) * ring.derivation() ** k for k, c in enumerate([*lower, 1])])
        try:
            functions = FundamentalSystem(T).real_functions()
        except (UnsupportedError, InputError):
            continue
        jets = [[u.derivative(k) for u in functions] for k in range(size)]
        return [[y * inverse for y in column] for column in transposed(product(cofactors, jets))]
    return None
