"""Recognising values from other libraries without importing them."""

from functools import lru_cache
from numbers import Number


def is_number(value: object) -> bool:
    """Return whether ``value`` is a plain number of Python or of another library."""
    kind: type = type(value)
    return kind is int or _is_number_type(kind)


@lru_cache(maxsize=256)
def _is_number_type(kind: type) -> bool:
    # FLINT alone does not register its numbers with the abstract classes.
    return issubclass(kind, Number) or kind.__name__ in ("fmpz", "fmpq")


def is_from_sage(value: object) -> bool:
    """Return whether ``value`` comes from Sage and can turn into a SymPy expression."""
    return str(type(value).__module__).startswith("sage.") and hasattr(value, "_sympy_")


def is_symbolic(value: object) -> bool:
    """Return whether ``value`` is an expression of SymPy or Sage."""
    return hasattr(type(value), "free_symbols") or is_from_sage(value)
