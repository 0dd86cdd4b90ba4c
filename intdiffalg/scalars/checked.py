"""Constants that hold only for some values of their parameters, and refuse the others."""

from __future__ import annotations

from collections.abc import Callable, Iterable
from functools import wraps
from typing import Any

from intdiffalg.arguments import named_values
from intdiffalg.scalars.constants import Constant, K
from intdiffalg.storage import stored

_INHERITING = (
    "__add__ __radd__ __sub__ __rsub__ __mul__ __rmul__ __truediv__ __rtruediv__ __pow__ __rpow__ __neg__ __abs__ "
    "__invert__ reduced exp log sqrt sin cos sinh cosh conjugate real imag derivative"
).split()


class CheckedConstant(Constant):
    """A constant with the assumptions under which it was computed. They are no part of its value.

    An assumption is false once nothing is left to check, and its ``subs`` refuses values that contradict it. Only
    operators and public methods hand assumptions on, so the arithmetic of plain constants pays nothing for them.
    """

    __slots__ = ("_assumptions",)

    def __init__(self, value: Constant, assumptions: tuple[Any, ...]) -> None:
        super().__init__(value._numerator, value._denominator)
        self._assumptions = assumptions

    def subs(self, /, *given: Any, **named: Any) -> Constant:
        """Substitute for parameters, refusing values for which this constant was not computed.

        >>> ConstantField()("integral(1/(t - a)^2, t, 0, 1)").subs(a="1/2")
        Traceback (most recent call last):
        intdiffalg.errors.InputError: an integral is divergent or undefined, as its integrand is singular at t = 1/2...
        """
        values = {name: K(value) for name, value in named_values(given, named).items()}
        remaining = [assumption.subs(**values) for assumption in self._assumptions]
        value: Constant = checked(K(self).subs(values), remaining)
        return value

    def __reduce__(self) -> tuple[Any, ...]:
        return stored("checked constant", K(self), self._assumptions)


def checked(value: Any, assumptions: Iterable[Any]) -> Any:
    """Return a constant with these assumptions added. Anything else is returned as it is."""
    kept = tuple(dict.fromkeys(filter(None, [*_assumptions_of(value), *assumptions])))
    return CheckedConstant(value, kept) if kept and isinstance(value, Constant) else value


def _assumptions_of(value: Any) -> tuple[Any, ...]:
    return value._assumptions if type(value) is CheckedConstant else ()


def _inheriting(method: Callable[..., Any]) -> Callable[..., Any]:
    @wraps(method)
    def inherit(*operands: Any, **named: Any) -> Any:
        result = method(*(K(operand) if _assumptions_of(operand) else operand for operand in operands), **named)
        return checked(result, (assumption for operand in operands for assumption in _assumptions_of(operand)))

    return inherit


for _name in _INHERITING:
    setattr(CheckedConstant, _name, _inheriting(getattr(Constant, _name)))
