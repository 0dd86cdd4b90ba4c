"""Values on NumPy arrays, against closed forms in mpmath at 120 digits and against exact evaluation."""

import subprocess
import sys

import mpmath as mp
import pytest
from gmpy2 import mpq
from hypothesis import given
from hypothesis import strategies as st

from intdiffalg import (
    GF,
    QQ,
    CoercionError,
    ExponentialPolynomialRing,
    InputError,
    MatrixSpace,
    PolynomialRing,
    SmoothFunctionRing,
    UnsupportedError,
    boundary_problem,
    dirac,
    heaviside,
)

np = pytest.importorskip("numpy")
F, S = ExponentialPolynomialRing(), SmoothFunctionRing()
NEAR = np.logspace(-15, -2, 40)
INNER = np.concatenate([NEAR, np.linspace(0, 1, 3001)[1:-1], 1 - NEAR])
DIRICHLET = "; u(0) = u(1) = 0"


def assert_accurate(values, formula, *points, every=23):
    with mp.workdps(120):
        rows = list(zip(*(np.ravel(z).tolist() for z in np.broadcast_arrays(*points)), strict=True))[::every]
        expected = [complex(formula(*map(mp.mpf, row))) for row in rows]
    np.testing.assert_allclose(np.ravel(values)[::every], expected, rtol=1e-12, atol=1e-300, equal_nan=False)


def detuned(x):
    w = 1 + mp.mpf(10) ** -9
    return (mp.sin(w * x) - mp.sin(w) * mp.sin(x) / mp.sin(1)) / (1 - w * w)


@pytest.mark.parametrize(
    ("problem", "formula"),
    [
        (
            "1e-8*u'' - u = 0; u(0) = 1; u(1) = 2",
            lambda x: (mp.sinh(1e4 * (1 - x)) + 2 * mp.sinh(1e4 * x)) / mp.sinh(1e4),
        ),
        ("1e-8*u'' + u' = 1" + DIRICHLET, lambda x: x - mp.expm1(-1e8 * x) / mp.expm1(-1e8)),
        ("1e-8*u'' - u' = 1" + DIRICHLET, lambda x: mp.expm1(1e8 * x) / mp.expm1(1e8) - x),
        ("2e-16*u'' = u; u(0) = 0; u(1) = 1", lambda x: mp.sinh(x * mp.sqrt(5e15)) / mp.sinh(mp.sqrt(5e15))),
        ("u'' - 1e-18*u = 1" + DIRICHLET, lambda x: 1e18 * (mp.cosh((x - 0.5) / 1e9) / mp.cosh(mp.mpf(0.5) / 1e9) - 1)),
        ("u'' + u = sin(1.000000001*x)" + DIRICHLET, detuned),
        ("u'' + 1e14*u = 0; u(0) = 0; u'(0) = 1", lambda x: mp.sin(1e7 * x) / 1e7),
        ("u'''' = 24; u'(0) = u'(1) = 0" + DIRICHLET, lambda x: x**2 * (1 - x) ** 2),
        ("u'' = dirac(x - 1/3)" + DIRICHLET, lambda x: max(-2 * x, x - 1) / 3),
        ("u' = exp(-x^2); u(1) = 0", lambda x: mp.sqrt(mp.pi) * (mp.erf(x) - mp.erf(1)) / 2),
        ("u'' = sqrt(x)" + DIRICHLET, lambda x: 4 * (x**2.5 - x) / 15),
        ("(1 + x)*u'' + u' = 1" + DIRICHLET, lambda x: x - mp.log(1 + x, 2)),
    ],
)
def test_solutions_keep_their_relative_accuracy(problem, formula):
    values = boundary_problem(problem).solve()(INNER)
    assert values.dtype == float
    assert_accurate(values, formula, INNER, every=7)


@pytest.mark.parametrize(
    ("text", "formula", "low", "high"),
    [
        ("airyai(x)", mp.airyai, -30, 30),
        ("besselj(0, x)", lambda x: mp.besselj(0, x), 0, 60),
        ("tanh(10^4*x)", lambda x: mp.tanh(1e4 * x), -1, 1.1),
        ("(1 - cos(x))/x^2", lambda x: (1 - mp.cos(x)) / x**2, -1e-5, 1.1e-5),
        ("1/(x - 1/3)^3", lambda x: (x - mp.mpf(1) / 3) ** -3, 0.33, 0.34),
        ("log(sin(x))", lambda x: mp.log(mp.sin(x)), 0.1, 6),
        ("(x - 2)^(1/3)", lambda x: mp.cbrt(x - 2), -1, 5.1),
        ("sqrt(1 + x^2) - x", lambda x: mp.sqrt(1 + x * x) - x, 1, 1e9),
        ("exp(x^2)*erfc(x)", lambda x: mp.exp(x * x) * mp.erfc(x), 0, 12),
        ("gamma(x)", mp.gamma, -2.9, 3.3),
        ("x^400*exp(-x)/10^800", lambda x: x**400 * mp.exp(-x) / 10**800, 100, 900),
    ],
)
def test_smooth_functions(text, formula, low, high):
    x = np.linspace(low, high, 1500)
    assert_accurate(S(text)(x), formula, x, every=37)


@pytest.mark.parametrize(
    "problem",
    [
        "u^(5) + u' + 3u = 1; u(0) = u'(0) = u''(0) = u(1) = u'(1) = 0",
        "u^(8) + u' + 3u = 1; u(0) = u'(0) = u''(0) = u'''(0) = u(1) = u'(1) = u''(1) = u'''(1) = 0",
        "u'' = sin(sin(x))" + DIRICHLET,
    ],
)
def test_named_roots_determinants_and_standing_integrals(problem):
    u, x = boundary_problem(problem).solve(), np.linspace(0, 1, 1025)
    values = u(x)
    assert values.dtype == float and values[0] == values[-1] == 0
    np.testing.assert_allclose(values[[1, 512]], [complex(u(mpq(k, 1024)).ball(256)) for k in (1, 512)], rtol=1e-12)


@given(
    st.lists(st.tuples(st.integers(-9, 9), st.integers(-3, 3), st.integers(-3, 3), st.integers(0, 3)), max_size=4),
    st.integers(-12, 3),
)
def test_arrays_agree_with_exact_values(terms, scale):
    f = F.sum(F(f"{c}*x^{k}*exp(({a} + {b}*i)*x*10^({scale}))") for c, a, b, k in terms)
    f, x = f - f("1/8"), np.linspace(-0.125, 0.125, 257)
    expected = [complex(f(mpq(point)).ball(400)) for point in x[:-1:51]]
    np.testing.assert_allclose(f(x)[:-1:51], expected, rtol=1e-12, atol=1e-100)
    assert f(x)[-1] == 0


def test_shapes_and_types():
    f = PolynomialRing(QQ, "x")("x^2")
    assert f(np.arange(6).reshape(2, 3)).tolist() == [[0, 1, 4], [9, 16, 25]]
    assert [f(np.zeros(shape)).shape for shape in ((), (0,), (2, 0))] == [(), (0,), (2, 0)]
    assert F(0)(np.ones(2)).tolist() == [0, 0] and F(3)(np.ones(2, "float32")).tolist() == [3, 3]
    assert F("exp(i*x)")(np.zeros(1)).dtype == F("1 + i*x/10^20")(np.ones(1)).dtype == complex
    assert f(np.float64(0.5)) == QQ("1/4")
    assert MatrixSpace(f.parent(), 2)([[1, f], [0, 2]])(np.arange(4)).tolist()[3] == [[1, 9], [0, 2]]


def test_where_there_is_no_value_there_is_nan():
    x, nan = np.array([0, 0.1, 1]), np.nan
    np.testing.assert_array_equal(heaviside("x - 1/10")(x), [0, nan, 1])
    np.testing.assert_array_equal(dirac("x - 1/10")(x), [0, nan, 0])
    np.testing.assert_array_equal(abs(F("x - 1/10"))(x)[1], 0)
    np.testing.assert_array_equal(S("1/x")(x), [nan, 10, 1])
    np.testing.assert_array_equal(S("sin(x)/x")(np.array([0, nan, np.inf])), [1, nan, nan])


def test_values_beyond_the_range_of_floats():
    assert F("-exp(10^8*x)")(np.array([-1, 0, 1])).tolist() == [0, -1, -np.inf]
    x = np.linspace(709, 720, 2000)
    np.testing.assert_array_equal(np.isinf(F("exp(x)")(x)), x > np.log(np.finfo(float).max))
    assert F("10^400*x^2")(np.array([0, 1e-200, 1])).tolist() == [0, pytest.approx(1, rel=1e-12), np.inf]


def test_refusals():
    x = np.linspace(0, 3, 4)
    with pytest.raises(InputError, match="values for k"):
        F("sin(k*x)")(x)
    with pytest.raises(InputError, match="x = 2"):
        boundary_problem("u' = 1/(2 - x); u(0) = 0").solve()(x)
    with pytest.raises(UnsupportedError):
        PolynomialRing(GF(5), "x").gen()(x)
    for points in (x * 1j, np.array(["1"])):
        with pytest.raises(CoercionError, match="real numbers"):
            F.gen()(points)


@pytest.mark.parametrize(
    ("equation", "k"), [("u'' - 1e8*u", 10**4), ("u'' - 1e16*u", 10**8), ("u'' - 1e-18*u", "1e-9")]
)
def test_greens_functions_in_layers_and_for_tiny_parameters(equation, k):
    def formula(x, xi):
        rate = mp.mpf(k)
        return mp.sinh(rate * min(x, xi)) * mp.sinh(rate * (max(x, xi) - 1)) / (rate * mp.sinh(rate))

    g, x = boundary_problem(f"{equation} = f" + DIRICHLET).greens_function(), np.linspace(0, 1, 80)
    assert_accurate(g(x[:, None], x), formula, x[:, None], x)
    assert_accurate(g(0.7 + NEAR, 0.7), formula, 0.7 + NEAR, 0.7, every=1)


@pytest.mark.parametrize(
    "problem",
    [
        "u' + u = f; u(0) = u(1)",
        "u'' = f; u(0) = 0; u(1) = u'(1/2)/2",
        "u'''' + 4u = f; u(0) = u'(0) = u(1) = u'(1) = 0",
        "u'' + i*u = f; u(0) = u'(0) = 0",
        "u'' = x*u + f" + DIRICHLET,
    ],
)
def test_greens_functions_take_the_same_sides_as_exact_values(problem):
    g, x = boundary_problem(problem).greens_function(), np.linspace(0, 1, 65)
    expected = [[complex(g(mpq(a), mpq(b))) for b in x[[0, 1, 32, 64]]] for a in x[[0, 1, 32, 64]]]
    np.testing.assert_allclose(g(x[:, None], x)[np.ix_([0, 1, 32, 64], [0, 1, 32, 64])], expected, rtol=1e-12)


def test_dirac_terms_and_systems():
    g = boundary_problem("u = f + integral(x*t*u(t), t, 0, 1)").greens_function()
    np.testing.assert_array_equal(g(np.array([0.25, 0.5]), "1/2"), [3 / 16, np.nan])
    system, x = boundary_problem("u' = v; v' = -u; u(0) = 0; v(1) = cos(1)"), np.linspace(0, 1, 5)
    np.testing.assert_allclose(system.solve()(x)["u"], np.sin(x))
    g = system.greens_function()
    np.testing.assert_allclose(g(x, 0.3)[2], [list(map(float, row)) for row in g(0.5, 0.3).rows()])


def test_solving_and_printing_import_neither_numpy_nor_matplotlib():
    code = """if True:
        import sys
        from intdiffalg import *
        for text in ("u'' = u + dirac(x - 1/2); u(0) = u(1) = 0", "u' = v; v' = 1; u(0) = u(1) = 0"):
            p = boundary_problem(text)
            p.solve()._repr_latex_(), p.solve()(0.25), p.greens_function()(0.25, 0.5)
        print([name for name in ("numpy", "matplotlib") if name in sys.modules])
    """
    assert subprocess.run([sys.executable, "-c", code], capture_output=True, text=True, check=True).stdout == "[]\n"


def test_an_integral_that_starts_at_a_singular_point():
    x = np.linspace(0, 1, 300)
    values = S("x^x").integral()(x)
    np.testing.assert_allclose(
        values[[0, 1, 299]], [float(mp.quad(lambda t: t**t, [0, x[k]])) for k in (0, 1, 299)], 1e-12
    )


def test_terms_beyond_the_precision_of_the_zero_test():
    u = boundary_problem("1e-4*u'' - u = exp(-x^2)" + DIRICHLET).solve()
    low, middle, high = u(np.array([0, 0.5, 1]))
    # Away from the layers, u = -f - eps*f'' - eps^2*f'''' - ...
    assert low == high == 0 and middle == pytest.approx(-np.exp(-0.25) * (1 - 1e-4 + 1e-8), rel=1e-10)
