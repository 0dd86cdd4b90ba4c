"""Random boundary problems with constant coefficients."""

from functools import reduce
from operator import mul

from hypothesis import strategies as st

from intdiffalg import BoundaryProblem
from tests.operators.strategies import W

FACTORS = ["D", "D - 1", "2*D + 1", "D + 1"]
CONDITIONS = ["E(0)", "E(1)", "E(0)*D", "E(1)*D", "E(0) - E(1)", "E(1) + 2*E(1)*D", "E(1/2)", "E(1)*A", "E(1)*A*x"]

right_sides = st.sampled_from(["0", "1", "x^2", "exp(x)", "x*exp(-x) + 2", "cos(x)"])


def differential_operators(most=2):
    products = st.lists(st.sampled_from(FACTORS).map(W), min_size=1, max_size=most).map(lambda T: reduce(mul, T))
    return products | st.just(W("D^2 + 1"))


@st.composite
def problems(draw, most=2, spare=(0,), conditions=CONDITIONS):
    """Draw a problem whose number of conditions exceeds its order by one of the numbers in ``spare``."""
    T = draw(differential_operators(most))
    count = T.order() + draw(st.sampled_from(spare))
    chosen = draw(st.lists(st.sampled_from(conditions), min_size=count, max_size=count, unique=True))
    values = draw(st.lists(st.integers(-2, 2), min_size=count, max_size=count))
    return BoundaryProblem(T, chosen, draw(right_sides), values)


def regular_problems(most=2):
    return problems(most).filter(BoundaryProblem.is_regular)
