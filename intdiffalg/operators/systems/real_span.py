"""Real bases for spaces of vectors that complex exponentials span."""

from __future__ import annotations

from collections.abc import Callable
from typing import Any

from intdiffalg.errors import UndecidedError, UnsupportedError
from intdiffalg.operators.matrices import Matrix, independent_rows
from intdiffalg.operators.real_forms import conjugate
from intdiffalg.operators.systems.vectors import Rows, Vector


def mirrored(entry: Any) -> Any:
    """Return the conjugate of a scalar, a function or an operator."""
    return entry._mapped(entry.parent(), conjugate, conjugate) if hasattr(entry, "_kernels") else conjugate(entry)


def real_parts(vector: Vector) -> Matrix:
    """Return the real and the imaginary part, or the vector alone if it is real or its conjugate is not known."""
    try:
        pairs = [(entry, mirrored(entry)) for entry in vector]
        if all(a == b for a, b in pairs):
            return [list(vector)]
    except (UndecidedError, UnsupportedError):
        return [list(vector)]
    unit = vector[0].parent().base_ring().i()
    return [[(a + b) / 2 for a, b in pairs], [(a - b) / (2 * unit) for a, b in pairs]]


def real_span(basis: Rows, coordinates: Callable[[Rows], Matrix]) -> Matrix:
    """Return a real basis of the same space if it has one, and else ``basis``."""
    parts = [part for vector in basis for part in real_parts(vector)]
    if len(parts) > len(basis) and len(chosen := independent_rows(coordinates(parts))) == len(basis):
        return [parts[k] for k in chosen]
    return list(map(list, basis))
