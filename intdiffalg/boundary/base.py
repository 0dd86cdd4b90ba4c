"""What single equations, systems and integral equations have in common."""

from __future__ import annotations

from collections.abc import Iterable
from typing import Any

from intdiffalg.boundary.arguments import checked_values
from intdiffalg.expressions.plottable import Plottable
from intdiffalg.expressions.text import to_text
from intdiffalg.expressions.tree import Node
from intdiffalg.storage import stored


class Problem(Plottable):
    """A problem that is printed from its ``_clauses()``, and copied and pickled from its ``_arguments()``."""

    _stored_kind: str
    _values: tuple[Any, ...]

    def values(self) -> tuple[Any, ...]:
        """Return the right sides of the conditions.

        >>> boundary_problem("u'' = 1; u(0) = 0; u'(1) = 2").values()
        (0, 2)
        >>> boundary_problem("u' = v; v' = -u; u(0) = 2; v(0) = 3").values()
        (2, 3)
        """
        return self._values

    def __repr__(self) -> str:
        return "; ".join(map(to_text, self._clauses()))

    def _latex_(self) -> str:
        from intdiffalg.expressions.latex import to_latex

        return r"\begin{cases} " + r" \\ ".join(map(to_latex, self._clauses())) + r" \end{cases}"

    def _repr_latex_(self) -> str:
        return rf"$\displaystyle {self._latex_()}$"

    def _sympy_(self) -> Any:
        import sympy

        from intdiffalg.expressions.sympy_writer import to_sympy

        return sympy.Tuple(*map(to_sympy, self._clauses()))

    def __reduce__(self) -> tuple[Any, ...]:
        return stored(self._stored_kind, **self._arguments())

    def _clauses(self) -> list[Node]:
        raise NotImplementedError

    def _arguments(self) -> dict[str, Any]:
        raise NotImplementedError

    @classmethod
    def _from_arguments(cls, **arguments: Any) -> Any:
        return cls(**arguments)

    def _with(self, **changes: Any) -> Any:
        """Return the problem with some of its arguments changed."""
        return self._from_arguments(**self._arguments() | changes)

    def _values_or(self, others: Iterable[Any] | None, ring: Any) -> tuple[Any, ...]:
        """Return the boundary values of the problem, unless others are given."""
        return self._values if others is None else checked_values(others, len(self._values), ring)
