"""Real bases for spaces of vectors that complex exponentials span."""

from __future__ import annotations

from collections.abc import Callable
from typing import Any

from intdiffalg.errors import UndecidedError, UnsupportedError
from intdiffalg.operators.matrices import Matrix, independent_rows
from intdiffalg.operators.real_forms import real_and_imaginary_parts
from intdiffalg.operators.systems.vectors import Rows, Vector


def real_parts(vector: Vector) -> Matrix:
    """Return the real and the imaginary part, or the vector alone if it is real or its conjugate is not known."""
    try:
        return real_and_imaginary_parts(vector)
    except (UndecidedError, UnsupportedError):
        return [list(vector)]


def divided(vector: Vector, c: Any) -> list[Any]:
    """Divide by ``c``, unless that turns a real vector complex. Its real part would keep a factor such as cos(1)."""
    if len(real_parts([c])) > 1 and len(real_parts(vector)) == 1:
        return list(vector)
    return [entry / c for entry in vector]


def real_span(basis: Rows, coordinates: Callable[[Rows], Matrix]) -> Matrix:
    """Return a real basis of the same space if it has one, and else ``basis``."""
    parts = [part for vector in basis for part in real_parts(vector)]
    if len(parts) > len(basis) and len(chosen := independent_rows(coordinates(parts))) == len(basis):
        return [parts[k] for k in chosen]
    return list(map(list, basis))
