import subprocess
import sys
from fractions import Fraction

import mpmath
import pytest
import sympy

import intdiffalg
from intdiffalg import GF, ConstantField, ExponentialPolynomialRing, PolynomialRing, exp, integral, pi, sin, tan
from intdiffalg.errors import CoercionError, DivisionByZeroError

F = ExponentialPolynomialRing()
x = F.gen()
NAMES = ["exp", "log", "sqrt", "sin", "cos", "tan", "sinh", "cosh", "tanh"]


@pytest.mark.parametrize("name", NAMES)
def test_every_spelling_of_a_number_gives_the_same_constant(name):
    values = [getattr(intdiffalg, name)(half) for half in (0.5, "1/2", Fraction(1, 2), sympy.Rational(1, 2))]
    assert {value.parent() for value in values} == {ConstantField()}
    assert len(set(values)) == 1
    assert abs(values[0].n() - getattr(mpmath, name)(0.5)) < 1e-14


@pytest.mark.parametrize("name", NAMES)
@pytest.mark.parametrize("inner", ["2x + 1", "x^2 + 1"])
def test_functions_commute_with_evaluation(name, inner):
    function = getattr(intdiffalg, name)
    assert abs(function(F(inner))(2).n() - function(5).n()) < 1e-12


def test_only_what_must_leaves_the_exponential_polynomials():
    assert all(f.parent() is F for f in (sin(x), 2**x, x / exp(x), exp(x) ** Fraction(1, 2), exp("x")))
    for f in (tan(x), 1 / (1 + x), x**-1, x ** Fraction(1, 2), exp(x**2), x**x):
        assert f.parent() is not F
        assert f.parent().has_coerce_map_from(F)


def test_integral():
    assert integral(sin(x), 0, pi) == 2
    assert integral("abs(x)", -1, 2) == Fraction(5, 2)
    assert integral(3) == 3 * x


def test_refusals():
    with pytest.raises(DivisionByZeroError):
        tan(pi / 2)
    for argument in (GF(5)(1), PolynomialRing(GF(5), "x").gen(), None):
        with pytest.raises(CoercionError):
            exp(argument)
    with pytest.raises(CoercionError):
        integral(x, 0)


def test_exact_functions_do_not_load_sympy():
    script = (
        "import sys; from intdiffalg import heaviside, dirac, sin;"
        "print((sin('2x') * heaviside('x - a') + dirac('x - 1')).integral().subs(a=2));"
        "assert 'sympy' not in sys.modules"
    )
    subprocess.run([sys.executable, "-c", script], check=True, capture_output=True)
