"""The error by which a function algebra says that a larger one is needed."""

from intdiffalg.errors import UnsupportedError


class NotInAlgebraError(UnsupportedError):
    """A function exists, but not in the algebra at hand, as tan(x) among the exponential polynomials."""
