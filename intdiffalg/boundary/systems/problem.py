"""What systems and integral equations have in common: both are a square matrix of operators with conditions."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from functools import cached_property
from typing import Any

from intdiffalg.arguments import named_values
from intdiffalg.boundary.arguments import checked_unknown, checked_values, listed
from intdiffalg.boundary.base import Problem
from intdiffalg.boundary.base_points import moved
from intdiffalg.boundary.forcing import read_function
from intdiffalg.boundary.problem import BoundaryProblem
from intdiffalg.boundary.smoothness import is_numerical
from intdiffalg.boundary.systems import solving
from intdiffalg.boundary.systems.arguments import read_functions, ring_of, sample_conditions
from intdiffalg.errors import SingularProblemError
from intdiffalg.expressions import tree
from intdiffalg.functions.exponential import exponentials_like
from intdiffalg.operators.matrices import Matrix
from intdiffalg.operators.notation import variable_name
from intdiffalg.operators.systems import singular
from intdiffalg.operators.systems.solver import Solver
from intdiffalg.operators.systems.vectors import Functionals, Rows, Vector, converted
from intdiffalg.scalars import linear_algebra
from intdiffalg.scalars.parameters import parameters_of


class OperatorProblem(Problem):
    """The equations ``T(u) = f`` with conditions, for a vector ``u``.

    A subclass says by ``_vector``, ``_functions``, ``_row``, ``_matrix`` and ``_kernels`` how users see vectors.
    """

    def _set_up(
        self,
        operators: Rows,
        conditions: Rows,
        right_sides: Vector | None,
        values: Iterable[Any] | None,
        unknowns: Sequence[str],
        given: Rows | None,
        order: Any,
        interval: Any,
    ) -> None:
        values = [0] * len(conditions) if values is None else listed(values, "the values")
        self._ring = ring = ring_of([*operators, *conditions])
        self._unknowns = tuple(checked_unknown(name, ring) for name in unknowns)
        self._operators, self._conditions = converted(ring, operators), Functionals(ring, conditions, len(unknowns))
        # A single equation on the same points reads the right sides and arranges the points and the pieces.
        self._frame = BoundaryProblem(
            ring.one(), sample_conditions(self), unknown=unknowns[0], order=order, interval=interval
        )
        self._values, self._given = checked_values(values, len(conditions), ring), given
        self._right_sides = read_functions(self, right_sides)
        if given is not None:
            self._given = [[read_function(self._frame, f) for f in row] for row in given]
            self._guards()

    def _vector(self, given: Any, what: str) -> list[Any]:
        raise NotImplementedError

    def _functions(self, vector: Vector) -> Any:
        raise NotImplementedError

    def _row(self, operators: Vector) -> Any:
        raise NotImplementedError

    def _matrix(self, operators: Rows) -> Any:
        raise NotImplementedError

    def _kernels(self, functions: Rows) -> Any:
        raise NotImplementedError

    def operator(self) -> Any:
        """Return the left side as an operator; for a system, as a matrix of operators.

        >>> boundary_problem("u' = v; v' = -u").operator(), boundary_problem("u = 1 + u(1)").operator()
        ([[D, -1], [1, D]], 1 - E(1))
        """
        return self._matrix(self._operators)

    def conditions(self) -> tuple[Any, ...]:
        """Return the left sides of the conditions. In a system, each has one operator for each unknown.

        >>> boundary_problem("u' = v; v' = -u; u(0) = v(1)").conditions()
        ((E(0), -E(1)),)
        """
        return tuple(map(self._row, self._conditions.rows))

    def right_side(self) -> Any:
        """Return the right side; for a system, one for each equation.

        >>> boundary_problem("u' = v + x; v' = -u").right_side()
        (x, 0)
        """
        return self._row(self._right_sides)

    def order(self) -> int:
        """Return the number of conditions that a regular problem has. It is negative for equations of the first kind.

        >>> boundary_problem("u'' = v; v' = u").order(), boundary_problem("u' = v(x); u = x").order()
        (3, 0)
        """
        return self._solver.freedom()

    def parameters(self) -> tuple[str, ...]:
        """Return the sorted names of the parameters.

        >>> boundary_problem("u' = k*v; v' = u; u(a) = 1").parameters()
        ('a', 'k')
        """
        rows = (*self._operators, self._right_sides, self._values, [self._frame])
        return parameters_of(*(part for row in rows for part in row))

    def fundamental_system(self) -> list[Any]:
        """Return a basis of the solutions for the right side 0, without regard to the conditions.

        >>> boundary_problem("u' = u + v; v' = v; u(0) = 1").fundamental_system()
        [{'u': exp(x), 'v': 0}, {'u': x*exp(x), 'v': exp(x)}]
        """
        return list(map(self._functions, self._with(conditions=[], values=[])._kernel))

    def determinant(self) -> Any:
        """Return a constant that is zero exactly where the problem is singular. It depends on no choice of a basis.

        For a Fredholm equation it is the Fredholm determinant, whose zeros are the characteristic values.

        >>> boundary_problem("u' = k*v; v' = -k*u; u(0) = u(1) = 0").determinant()
        sin(k)
        >>> boundary_problem("u = f + k*integral(x*t*u(t), t, 0, 1)").determinant() == ConstantField()("1 - k/3")
        True
        """
        solver = self._solver
        self._guards()
        if not solver.is_square():
            raise SingularProblemError(f"there is no determinant: {self._mismatch()}")
        _, initial = solver.initial_data
        return solver.determinant / linear_algebra.determinant(initial) if initial else solver.determinant.reduced()

    def is_regular(self) -> bool:
        """Return whether there is exactly one solution for each right side, for generic values of the parameters.

        >>> boundary_problem("u' = v; v' = -u; u(0) = u(pi) = 0").is_regular()
        False
        """
        solver = self._solver
        self._guards()
        if solver.is_square():
            return bool(solver.determinant)
        if len(solver.matrix) < len(solver.candidates):
            return False
        # Too many conditions do no harm if they follow from the others.
        return len(solver.minor[1]) == len(solver.candidates) and not self._compatibility_conditions()

    def greens_operator(self) -> Any:
        """Return the operator that maps a right side to the solution for zero boundary values.

        >>> boundary_problem("u' = v; v' = 0; u(0) = v(0) = 0").greens_operator()
        [[A, x*A - A*x], [0, A]]
        """
        return self._matrix(self._greens_operator())

    def greens_function(self) -> Any:
        """Return the kernel ``g(x, xi)`` of the Green's operator; for a system, a matrix of such kernels.

        >>> boundary_problem("u = f + integral(x*t*u(t), t, 0, 1)").greens_function()("1/2", "1/3")
        1/4
        """
        return self._kernels_of(self._greens_operator())

    def resolvent(self) -> Any:
        """Return the operator that maps a right side to the solution, wherever there is one and it is unique.

        It is the Green's operator of a regular problem, and a left inverse for an equation of the first kind.

        >>> boundary_problem("u = f + integral(u(t), t, 0, x)").resolvent()
        1 + exp(x)*A*exp(-x)
        >>> boundary_problem("integral(exp(x - t)*u(t), t, 0, x) = f").resolvent()
        D - 1
        """
        self._guards()
        if self._kernel:
            raise SingularProblemError(
                f"there is no resolvent, since {self._functions(self._kernel[0])} solves the homogeneous problem; see "
                "kernel(), compatibility_conditions() and generalized_greens_operator()"
            )
        return self._matrix(self._solver.solution_operator)

    def solve(self, right_side: Any = None, values: Iterable[Any] | None = None) -> Any:
        """Return the solution, for another right side or other boundary values if these are given.

        A system takes a list of right sides and returns a dict of functions by name. A generic right side gives the
        integral formula. A singular problem gives its general solution, with parameters ``C1, C2, ...``, or an error
        that names the compatibility condition that fails.

        >>> p = boundary_problem("u' = v; v' = -u; u(0) = 0; v(0) = 1")
        >>> p.solve(), p.solve([1, "x"], values=[0, 0])
        ({'u': sin(x), 'v': cos(x)}, {'u': x, 'v': 0})
        >>> boundary_problem("u = 1 + integral((x - t)*u(t), t, 0, x)").solve()
        cosh(x)
        """
        f = None if right_side is None else self._vector(right_side, "the right sides")
        if f and f[0] is right_side and is_numerical(right_side):
            from intdiffalg.boundary.numerical import NumericalSolution

            return NumericalSolution(self, right_side, values)
        solution, points = zip(self._unknowns, self._solve(f, values), strict=True), self._frame._points()
        return self._functions(
            [u._captioned_(name, points) if hasattr(u, "_captioned_") else u for name, u in solution]
        )

    def verify(self, solution: Any = None) -> bool:
        """Prove by exact algebra that ``T*G = 1``, that every condition annihilates ``G``, and that ``solve()`` solves.

        For a singular problem ``G`` is the generalized Green's operator. Given a ``solution``, check only that.

        >>> p = boundary_problem("u' = v; v' = 2; u(0) = v(0) = 0")
        >>> p.verify(), p.verify({"u": "x^2", "v": "2x"}), p.verify({"u": "x", "v": 1})
        (True, True, False)
        """
        if solution is None:
            return solving.verify(self)
        u = read_functions(self, self._vector(solution, "the solution"))
        return solving.is_solution(self, u, self._right_sides, self._values)

    def subs(self, /, *given: Any, **named: Any) -> Any:
        """Return the problem with values for some parameters. It is solved afresh, so exceptional values are safe.

        >>> boundary_problem("u' = v; v' = 2 - k^2*u; u(0) = v(0) = 0").subs(k=0).solve()
        {'u': x^2, 'v': 2*x}
        """
        from intdiffalg.boundary.systems.parameters import substitute

        return substitute(self, named_values(given, named))

    def exceptional_cases(self) -> list[Any]:
        """Return the equations in the parameters under which the generic results may fail, each with its cause.

        >>> boundary_problem("u = x + k*integral(x*t*u(t), t, 0, 1)").exceptional_cases()
        [k - 3 = 0 (the problem is singular)]
        """
        from intdiffalg.boundary.systems.parameters import exceptional_cases

        return exceptional_cases(self)

    def kernel(self) -> list[Any]:
        """Return a basis of the solutions for the right side 0 and zero boundary values.

        >>> boundary_problem("u = f + 3*integral(x*t*u(t), t, 0, 1)").kernel()
        [x]
        """
        return list(map(self._functions, self._kernel))

    def compatibility_conditions(self) -> list[Any]:
        """Return a basis of the functionals that must vanish on the right side, for zero boundary values.

        >>> boundary_problem("u = f + 3*integral(x*t*u(t), t, 0, 1)").compatibility_conditions()
        [E(1)*A*x]
        """
        return list(map(self._row, self._compatibility_conditions()))

    def generalized_greens_operator(self, exceptional_space: Iterable[Any] | None = None) -> Any:
        """Return the operator that solves the problem for the admissible part of a right side.

        That part is taken along the ``exceptional_space``, by default orthogonally. Of the solutions, the one
        orthogonal to the kernel is chosen.

        >>> boundary_problem("u = f + integral(u(t), t, 0, 1)").generalized_greens_operator()
        1 - E(1)*A
        """
        return self._matrix(self._generalized(exceptional_space))

    def generalized_greens_function(self, exceptional_space: Iterable[Any] | None = None) -> Any:
        """Return the kernel of the generalized Green's operator.

        >>> boundary_problem("u = f + integral(u(t), t, 0, 1)").generalized_greens_function()("1/2", "1/3")
        -1
        """
        return self._kernels_of(self._generalized(exceptional_space))

    def __eq__(self, other: object) -> bool:
        if type(other) is not type(self):
            return NotImplemented
        from intdiffalg.boundary.systems.comparison import are_equal

        return are_equal(self, other)

    def __hash__(self) -> int:
        return len(self._unknowns)

    @classmethod
    def _from_arguments(cls, **arguments: Any) -> Any:
        problem = cls.__new__(cls)
        problem._set_up(**arguments)
        return problem

    def _arguments(self) -> dict[str, Any]:
        return {
            "operators": self._operators,
            "conditions": self._conditions.rows,
            "right_sides": self._right_sides,
            "values": self._values,
            "unknowns": self._unknowns,
            "given": self._given,
            "order": self._frame._stated_order,
            "interval": self._frame._interval,
        }

    def _moved(self, base_point: Any) -> Any:
        """Return the same problem over the algebra whose integrals start at another point."""
        operators, conditions, given = (
            rows and [moved(tuple(row), base_point) for row in rows]
            for rows in (self._operators, self._conditions.rows, self._given)
        )
        return self._with(operators=operators, conditions=conditions, given=given, right_sides=None)

    def _clauses(self) -> list[tree.Node]:
        from intdiffalg.boundary.systems.writing import clauses

        return clauses(self)

    def _variable(self) -> str:
        return variable_name(self._ring) or "x"

    def _solve(self, right_sides: Vector | None, values: Iterable[Any] | None) -> list[Any]:
        f = self._right_sides if right_sides is None else read_functions(self, right_sides)
        return solving.solve(self, f, self._values_or(values, self._ring))

    def _guards(self, f: Vector = ()) -> Any:
        """Refuse singularities on the interval. Return the guards that keep a smooth solution from crossing any."""
        system, algebra = self._solver.system, self._ring.function_algebra()
        functions = [g for row in (f, *self._solver.candidates) for g in row if hasattr(g, "_guarded_")]
        if not functions and not hasattr(algebra, "_check_problem_") and system.leading.constant_value() is not None:
            return None
        coefficients = [c for row in self._solver.differential for T in row for c in T.coefficients()]
        smooth = exponentials_like(algebra)._smooth_ring()
        return smooth._check_problem_([*coefficients, system.leading], functions, self._frame._points())

    def _mismatch(self) -> str:
        count, order = len(self._conditions), self.order()
        if count == order:
            return "the homogeneous problem has a non-zero solution"
        if order < 0:
            return "an equation of the first kind has no solution for some right sides"
        return f"it needs {order} condition{'s' * (order != 1)} and has {count}"

    def _greens_operator(self) -> Matrix:
        if not self.is_regular():
            hint = "kernel()" if self._kernel else "resolvent()"
            raise SingularProblemError(
                f"the problem is singular, since {self._mismatch()}; see {hint}, compatibility_conditions() and "
                "generalized_greens_operator()"
            )
        return self._solver.solution_operator

    def _kernels_of(self, G: Rows) -> Any:
        return self._kernels([list(map(self._frame._kernel_of, row)) for row in G])

    def _compatibility_conditions(self) -> Matrix:
        zeros = [self._solver.field.zero()] * len(self._conditions)
        return [row for row, _ in singular.compatibility(self._solver, zeros)]

    def _generalized(self, exceptional_space: Iterable[Any] | None) -> Matrix:
        from intdiffalg.boundary.systems.generalized import generalized_greens_operator

        self._guards()
        if exceptional_space is None:
            return generalized_greens_operator(self, None)
        vectors = (self._vector(f, "a right side") for f in listed(exceptional_space, "the exceptional space"))
        return generalized_greens_operator(self, [read_functions(self, f) for f in vectors])

    @cached_property
    def _solver(self) -> Solver:
        return Solver(self._ring, self._operators, self._conditions.rows, self._given)

    @cached_property
    def _kernel(self) -> Matrix:
        return singular.kernel(self._solver)
