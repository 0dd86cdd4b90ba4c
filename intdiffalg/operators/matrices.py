"""Linear algebra on lists of rows that may be empty, as they are for a problem without conditions or of order 0."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any

from intdiffalg.scalars.linear_algebra import echelon_form, kernel

Matrix = list[list[Any]]


def transposed(rows: Sequence[Sequence[Any]]) -> Matrix:
    return [list(column) for column in zip(*rows, strict=True)]


def independent_rows(rows: Sequence[Sequence[Any]]) -> list[int]:
    """Return the places of the rows that are no combination of earlier ones."""
    return echelon_form(transposed(rows))[1]


def null_space(rows: Sequence[Sequence[Any]], width: int, field: Any) -> Matrix:
    """Return a basis of the vectors of this length that the matrix maps to zero."""
    return kernel(rows or [[field.zero()] * width])
