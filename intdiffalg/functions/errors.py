"""The errors of the function algebras, which users catch by their base classes."""

from intdiffalg.errors import InputError, UnsupportedError


class NotInAlgebraError(UnsupportedError):
    """A function exists, but not in the algebra at hand, as tan(x) among the exponential polynomials."""


class MatrixIndexError(InputError, IndexError):
    """A matrix has no entry at an index. Iterating over the rows ends with it."""
