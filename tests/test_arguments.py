"""Names mean in an argument what they mean in text."""

import pytest
import sympy

import intdiffalg as ida
from intdiffalg import IntDiffAlgError, boundary_problem

K, F = ida.ConstantField(), ida.ExponentialPolynomialRing()
KINDS = {
    "constant": lambda k: K(k),
    "checked constant": lambda k: K(f"integral(1/(t + {k})^2, t, 0, 1)"),
    "function": lambda k: F(f"exp({k} x)"),
    "operator": lambda k: F.operators()(f"{k}*D"),
    "polynomial": lambda k: F.polynomials("u")(f"{k}*u"),
    "word": lambda k: ida.FreeAlgebra(K, "a, b")(f"{k}*a*b"),
    "series": lambda k: ida.PowerSeriesRing(K, "x")(f"{k}*x"),
    "sequence": lambda k: ida.SequenceRing(K)(k),
    "matrix": lambda k: ida.MatrixSpace(K, 1)(f"[[{k}]]"),
    "order": lambda k: ida.PointOrder(f"0 < a < {k}"),
    "problem": lambda k: boundary_problem(f"u' = {k} u; u(0) = 1"),
    "Green's function": lambda k: boundary_problem(f"u' - {k} u = f; u(0) = 0").greens_function(),
    "integral equation": lambda k: boundary_problem(f"u = x + {k} integral(x t u(t), t, 0, 1)"),
    "solution": lambda k: boundary_problem(f"u' = {k} v; v' = 1; u(0) = v(0) = 0").solve(),
    "Green's matrix": lambda k: boundary_problem(f"u' = {k} v; v' = f; u(0) = v(1) = 0").greens_function(),
}


@pytest.mark.parametrize("kind", KINDS)
def test_every_subs_takes_every_spelling(kind):
    general, special = KINDS[kind]("λ"), KINDS[kind]("2")
    results = [general.subs(λ=2), general.subs("lambda", 2), general.subs({sympy.Symbol(r"\lambda"): 2})]
    assert [str(result) for result in results] == [str(special)] * 3


@pytest.mark.parametrize("given", [({"e": 1},), ("π", 3), ("E*I", 1), ([("k", 1)],), ("k",), ({"ω": 1, "omega": 2},)])
def test_subs_refuses_what_it_cannot_replace(given):
    with pytest.raises(IntDiffAlgError):
        F("e k E I ω pi").subs(*given)


def test_a_sympy_symbol_or_a_letter_may_be_named_like_a_constant():
    e = sympy.Symbol("e")
    assert F(e + sympy.E).subs(e, 2) == F("2 + e")
    R = ida.FreeAlgebra(ida.QQ, "e, f")
    assert R("e f").subs(e="f") == R("f^2")


def test_a_problem_takes_a_function_for_its_bare_right_side():
    assert boundary_problem("k*u' = f; u(0) = 1").subs(f="x", k=2).solve() == F("x^2/4 + 1")
    assert boundary_problem("u' = f; u(0) = k").subs(f="k*x", k=2).solve() == F("k*x^2/2 + 2")


@pytest.mark.parametrize("build", [ida.ExponentialPolynomialRing, K.parameter, F.polynomials])
@pytest.mark.parametrize("name", ["θ", "Pi", "ln", "sin"])
def test_a_name_that_text_reads_as_another_is_refused(build, name):
    with pytest.raises(ida.InputError):
        build(name)


@pytest.mark.parametrize("kind", ["constant", "function", "operator", "matrix"])
def test_sympys_printers_take_elements(kind):
    value = KINDS[kind]("λ")
    assert (sympy.latex(value), sympy.sstr(value), sympy.pretty(value)) == (value._latex_(), str(value), str(value))


def test_a_greek_letter_names_a_parameter_or_an_unknown_as_it_was_typed():
    assert K("λ^3").derivative("λ") == K("λ^3").derivative(sympy.Symbol("λ")) == K("3λ^2")
    with pytest.raises(ida.InputError):
        K("k^3").derivative(2)
    solution = boundary_problem("θ' = ω; ω' = -θ; θ(0) = 1; ω(0) = 0").solve()
    assert solution["θ"] == solution["theta"] == F("cos(x)")
    with pytest.raises(KeyError):
        solution["φ"]
