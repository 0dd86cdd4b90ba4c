"""Green's operators of high order, beside their linear algebra alone in python-flint."""

from math import prod

from flint import acb, acb_mat, ctx, fmpq, fmpz_poly

from benchmarks import bare
from benchmarks.problems import DIGITS, require_close
from benchmarks.report import within
from benchmarks.timing import first_time
from intdiffalg import boundary_problem

ROOTS = range(1, 17)
SEXTIC = fmpz_poly([1, 1, 0, 0, 0, 0, 1])
OTHER_ROOTS, OTHER_SEXTIC = range(21, 27), fmpz_poly([3, 0, 0, 0, 0, 2, 1])
X, XI = "5/6", "3/5"


def with_roots(roots):
    return prod(fmpz_poly([-root, 1]) for root in roots)


def clamped(polynomial):
    left_side = " + ".join(f"({c})*u" + "'" * k for k, c in enumerate(polynomial.coeffs()) if c)
    conditions = ["u" + "'" * k + f"({end}) = 0" for end in (0, 1) for k in range(polynomial.degree() // 2)]
    return "; ".join([f"{left_side} = f", *conditions])


def with_operator(polynomial):
    problem = boundary_problem(clamped(polynomial))
    problem.greens_operator()
    return problem


def certified_value(problem):
    return problem.greens_function()(X, XI).n(digits=DIGITS)


def numerical_value(polynomial):
    """Return the Green's function at a point with x > xi: the impulse response, corrected at the right end."""
    with ctx.workprec(1000):
        x, xi, half = acb(fmpq(X)), acb(fmpq(XI)), polynomial.degree() // 2
        roots = [root for root, _ in polynomial.complex_roots()]

        def response(order, point):
            return sum(r**order * (r * (point - xi)).exp() / polynomial.derivative()(r) for r in roots)

        matrix = acb_mat(bare.evaluation_matrix(roots, [r.exp() for r in roots]))
        weights = matrix.solve(acb_mat([[0]] * half + [[response(k, 1)] for k in range(half)])).entries()
        value = response(0, x) - sum(c * (r * x).exp() for c, r in zip(weights, roots, strict=True))
        return value.real.str(DIGITS + 5, radius=False)


def operator_seconds(polynomial, other):
    def check(problem):
        require_close(certified_value(problem), numerical_value(polynomial))

    return first_time(lambda: with_operator(polynomial), check, lambda: with_operator(other)).seconds


def bare_seconds(method, data, other):
    return first_time(lambda: method(data), bare.check, lambda: method(other)).seconds


def run():
    for other in (with_roots(OTHER_ROOTS), OTHER_SEXTIC):
        certified_value(with_operator(other))

    ours = operator_seconds(with_roots(ROOTS), with_roots(OTHER_ROOTS))
    theirs = bare_seconds(bare.by_elimination, ROOTS, OTHER_ROOTS)
    yield within("Green's operator, roots 1 to 16", ours, "bare elimination", theirs, 3)

    theirs = bare_seconds(bare.by_minors, SEXTIC.coeffs(), OTHER_SEXTIC.coeffs())
    ours = operator_seconds(SEXTIC, OTHER_SEXTIC)
    yield within("Green's operator, irreducible sextic", ours, "bare adjugate", theirs, 10)
    ours = first_time(
        lambda: certified_value(with_operator(SEXTIC)),
        lambda value: require_close(value, numerical_value(SEXTIC)),
        lambda: with_operator(OTHER_SEXTIC),
    ).seconds
    yield within(f"The same, and {DIGITS} digits of a value", ours, "bare adjugate", theirs, 10)
