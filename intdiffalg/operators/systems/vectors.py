"""Vectors of functions, and the matrices of operators and of conditions that act on them."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from typing import Any

from categories.pushout import common_parent
from categories.sums import balanced_sum
from intdiffalg.operators.conditions import Conditions, linear_combination
from intdiffalg.operators.matrices import Matrix, transposed

Vector = Sequence[Any]
Rows = Sequence[Vector]


def parent_of_rows(rows: Iterable[Vector], start: Any) -> Any:
    return common_parent(start, (entry for row in rows for entry in row))


def converted(parent: Any, rows: Iterable[Vector]) -> Matrix:
    return [list(map(parent, row)) for row in rows]


def image(operators: Rows, vector: Vector) -> list[Any]:
    """Apply a matrix of operators to a vector of functions."""
    return [balanced_sum([T(f) for T, f in zip(row, vector, strict=True)]) for row in operators]


def product(left: Rows, right: Rows) -> Matrix:
    columns = transposed(right)
    return [[balanced_sum([a * b for a, b in zip(row, column, strict=True)]) for column in columns] for row in left]


def combination(scalars: Sequence[Any], vectors: Rows) -> list[Any]:
    """Return a linear combination of at least one vector."""
    return [linear_combination(scalars, entries, None) for entries in transposed(vectors)]


def added(left: Vector, right: Vector) -> list[Any]:
    return [a + b for a, b in zip(left, right, strict=True)]


def difference(left: Rows, right: Rows) -> Matrix:
    return [[a - b for a, b in zip(*rows, strict=True)] for rows in zip(left, right, strict=True)]


def single(entry: Any, place: int, size: int) -> list[Any]:
    """Return the vector with this one entry."""
    return [entry if k == place else entry.parent().zero() for k in range(size)]


def identity(ring: Any, size: int) -> Matrix:
    return [single(ring.one(), k, size) for k in range(size)]


class Functionals:
    """Conditions on vectors of functions: each row holds one Stieltjes condition for each component."""

    def __init__(self, ring: Any, rows: Iterable[Vector], size: int) -> None:
        self.ring, self.rows, self.size = ring, converted(ring, rows), size
        self._columns = [Conditions(ring, (row[k] for row in self.rows)) for k in range(size)]

    def __len__(self) -> int:
        return len(self.rows)

    def __call__(self, vector: Vector) -> list[Any]:
        parts = [conditions(f) for conditions, f in zip(self._columns, vector, strict=True)]
        return [balanced_sum(values) for values in transposed(parts)]

    def matrix(self, vectors: Iterable[Vector]) -> Matrix:
        """Return the evaluation matrix: a row for each condition and a column for each vector."""
        columns = list(map(self, vectors))
        return [[column[k] for column in columns] for k in range(len(self))]

    def coordinates(self) -> Matrix:
        """Return rows of scalars with the same linear relations as the conditions."""
        blocks = [conditions.coordinates()[1] for conditions in self._columns]
        return [[c for block in blocks for c in block[k]] for k in range(len(self))]

    def interpolation(self, vectors: Rows, cofactors: Matrix, determinant: Any) -> Matrix:
        """Return the matrix of operators that sums ``vectors[i] * cofactors[i][j] * rows[j] / determinant``."""
        if not vectors:
            return [[self.ring.zero()] * self.size for _ in range(self.size)]
        return [
            [conditions.interpolation(entries, cofactors, determinant) for conditions in self._columns]
            for entries in transposed(vectors)
        ]
