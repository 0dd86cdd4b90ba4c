"""Random terms in the signature of integro-differential algebras, which can be computed in any of them."""

from hypothesis import strategies as st

UNARY = {
    "derivative": lambda a: a.derivative(),
    "integral": lambda a: a.integral(),
    "evaluation": lambda a: a.evaluation(),
    "at 1": lambda a: a.parent()(a(1)),
    "at -1/2": lambda a: a.parent()(a("-1/2")),
}
BINARY = {
    "sum": lambda a, b: a + b,
    "difference": lambda a, b: a - 2 * b,
    "product": lambda a, b: a * b,
    "integral of product": lambda a, b: (a * b).integral(),
}
WITHOUT_POINTS = ("derivative", "integral", "evaluation")


def terms(unary=tuple(UNARY), size=7, orders=3):
    """A leaf is a name with the order of a derivative. The names u, v and w are generic, and f is a coefficient."""
    leaves = st.tuples(st.sampled_from("uvwf"), st.integers(0, orders))

    def extend(smaller):
        return st.tuples(st.sampled_from(list(BINARY)), smaller, smaller) | st.tuples(st.sampled_from(unary), smaller)

    return st.recursive(leaves, extend, max_leaves=size)


def compute(term, values):
    head, *parts = term
    if head in values:
        return values[head].derivative(*parts) if parts[0] else values[head]
    return (UNARY | BINARY)[head](*(compute(part, values) for part in parts))


def generic(ring, coefficient):
    return {name: ring(name) for name in "uvw"} | {"f": ring(coefficient)}
