import pickle

import mpmath
import pytest
import sympy

from intdiffalg import ConstantField, InputError, boundary_problem

K = ConstantField()


def clamped(order):
    conditions = [f"u^({k})({end}) = 0" for end in (0, 1) for k in range(1, order // 2)]
    return boundary_problem(f"u^({order}) - u' - u = 1; u(0) = u(1) = 0", *conditions)


@pytest.mark.parametrize("order", [6, 10])
def test_named_roots_of_high_degree_agree_with_floating_point(order):
    with mpmath.workdps(60):
        roots = mpmath.polyroots([1] + [0] * (order - 2) + [-1, -1], extraprec=200)
        rows = [(k, end) for end in (0, 1) for k in range(order // 2)]
        matrix = [[r**k * mpmath.exp(r * end) for r in roots] for k, end in rows]
        weights = mpmath.lu_solve(matrix, [int(k == 0) for k, _ in rows])
        wanted = sum(c * mpmath.exp(r / 4) for c, r in zip(weights, roots, strict=True)) - 1
        found = clamped(order).solve()("1/4").n(digits=30)
        assert isinstance(found, mpmath.mpf)
        assert abs(found / wanted - 1) < 1e-29


def test_results_with_determinants_verify_and_travel():
    problem = clamped(6)
    value = problem.solve()("1/4")
    assert problem.verify()
    assert not problem.verify(problem.solve() * K("1 + 10^-30"))
    assert K(str(value)) == K(sympy.sympify(value)) == pickle.loads(pickle.dumps(value)) == value
    assert complex(sympy.sympify(value).evalf(20)) == pytest.approx(complex(value), rel=1e-14)


def test_a_vanishing_determinant_is_found_by_expansion():
    rows = [[f"{j} + {k}*k" if j < 3 else f"{(j + 2) ** k}" for k in range(6)] for j in range(6)]
    assert K(f"det({rows})".replace("'", "")) == 0


def test_derivative_and_substitution():
    rows = [[f"k^{j + 1}" if j == k else f"{j * k % 5}" for k in range(6)] for j in range(6)]
    value = K(f"det({rows})".replace("'", ""))
    wanted = sympy.Matrix(rows).det(method="berkowitz").diff("k").subs("k", 2)
    assert value.derivative("k").subs(k=2) == wanted


@pytest.mark.parametrize("text", ["det(2)", "det([1, 2])", "det([[1, 2]])"])
def test_only_square_matrices_have_determinants(text):
    with pytest.raises(InputError, match="square"):
        K(text)
