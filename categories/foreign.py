"""Recognising values from other libraries without importing them."""

from functools import lru_cache
from numbers import Number


@lru_cache(maxsize=256)
def is_number_type(kind: type) -> bool:
    """Return whether ``kind`` holds plain numbers. FLINT alone does not register its own with ``numbers``."""
    return issubclass(kind, Number) or kind.__name__ in ("fmpz", "fmpq")


def is_symbolic(value: object) -> bool:
    """Return whether ``value`` is an expression of SymPy, or can turn into one as those of Sage can."""
    return hasattr(type(value), "free_symbols") or hasattr(type(value), "_sympy_")
