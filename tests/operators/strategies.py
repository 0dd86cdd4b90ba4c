"""Random functions and operators."""

from functools import reduce
from operator import add, mul

from hypothesis import strategies as st

from intdiffalg import ExponentialPolynomialRing

F = ExponentialPolynomialRing()
W = F.operators()
D, A, L, R = W.derivation(), W.integral(), W.evaluation(), W.evaluation(1)

functions = st.sampled_from(["1", "x", "x^2 - 2", "exp(x)", "x exp(-x) + 1", "sin(x)", "k x", "exp(x/2) - x"]).map(F)
generators = st.sampled_from([D, A, L, R, W.evaluation("-1/2")]) | functions.map(W)
words = st.lists(generators, min_size=1, max_size=4)
operators = st.lists(words.map(lambda word: reduce(mul, word)), min_size=1, max_size=3).map(lambda T: reduce(add, T))
