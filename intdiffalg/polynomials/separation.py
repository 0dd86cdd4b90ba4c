"""Write an integrand such as ``sin(x - t)*u(t)`` as a sum of functions of x times functions of t."""

from __future__ import annotations

from math import comb

from intdiffalg.errors import LimitError, UnsupportedError
from intdiffalg.expressions.limits import MOST_TERMS, check_power
from intdiffalg.expressions.names import ADDITION_THEOREMS
from intdiffalg.expressions.text import to_text
from intdiffalg.expressions.tree import (
    ONE,
    Add,
    Call,
    Custom,
    Derivative,
    Div,
    E,
    Integral,
    Mul,
    Node,
    Number,
    Pow,
    Symbol,
    add,
    call,
    mul,
    power,
)

Products = list[tuple[Node, Node]]


class Separation:
    """Parts the outer variables from the variable of integration, on which a bare generic function depends too."""

    def __init__(self, outer_names: set[str], variable: str, generic_functions: set[str]) -> None:
        self._outer_names, self._variable, self._generic_functions = outer_names, variable, generic_functions

    def products(self, node: Node) -> Products:
        """Return pairs of an outer and an inner factor whose products add up to ``node``."""
        if not self._is_outer(node):
            return [(ONE, node)]
        if not self._is_inner(node):
            return [(node, ONE)]
        if isinstance(node, Add):
            return [pair for term in node.terms for pair in self.products(term)]
        if isinstance(node, Mul):
            result: Products = [(ONE, ONE)]
            for factor in node.factors:
                result = _multiply(result, self.products(factor))
            return result
        if isinstance(node, Div) and len(below := self.products(node.denominator)) == 1:
            return _multiply(self.products(node.numerator), [(_inverse(below[0][0]), _inverse(below[0][1]))])
        if isinstance(node, Pow) and node.base == E:
            return self.products(call("exp", node.exponent))
        if isinstance(node, Pow) and isinstance(n := node.exponent, Number) and n.value.denominator == 1 <= n.value:
            check_power(node.base, n.value)
            return _power(self.products(node.base), int(n.value))
        if isinstance(node, Call) and node.name in ADDITION_THEOREMS and (parts := self._summands(node.arguments[0])):
            return [(mul(sign, call(g, parts[0])), call(h, parts[1])) for sign, g, h in ADDITION_THEOREMS[node.name]]
        if isinstance(node, Custom):
            return self.products(node.node)
        raise UnsupportedError(f"{to_text(node)} does not split into functions of {self._variable} and of the rest")

    def _summands(self, node: Node) -> tuple[Node, Node] | None:
        """Return an outer and an inner summand that add up to ``node``, if there are such."""
        terms = [mul(*pair) for pair in self.products(node)]
        inner = [term for term in terms if self._is_inner(term)]
        if any(map(self._is_outer, inner)):
            return None
        return add(*(term for term in terms if not self._is_inner(term))), add(*inner)

    def _is_outer(self, node: Node) -> bool:
        return not self._outer_names.isdisjoint(_free_names(node))

    def _is_inner(self, node: Node) -> bool:
        return any(name == self._variable or name in self._generic_functions for name in _free_names(node))


def _free_names(node: Node) -> set[str]:
    if isinstance(node, Symbol):
        return {node.name}
    if isinstance(node, Derivative) and node.point:
        return _free_names(node.point)
    if isinstance(node, Integral) and node.lower and node.upper:
        return (_free_names(node.integrand) - {node.variable}) | _free_names(node.lower) | _free_names(node.upper)
    return set().union(*map(_free_names, node.children()))


def _inverse(node: Node) -> Node:
    return ONE if node == ONE else Div(ONE, node)


def _multiply(left: Products, right: Products) -> Products:
    _check_count(len(left) * len(right))
    return [(mul(a, c), mul(b, d)) for a, b in left for c, d in right]


def _power(base: Products, n: int) -> Products:
    """Expand by the binomial theorem."""
    (outer, inner), *rest = base
    if not rest:
        return [(power(outer, n), power(inner, n))]
    _check_count(comb(n + len(rest), n))
    heads = ((mul(comb(n, k), power(outer, k)), power(inner, k)) for k in range(n + 1))
    return [pair for k, head in enumerate(heads) for pair in _multiply([head], _power(rest, n - k))]


def _check_count(count: int) -> None:
    if count > MOST_TERMS:
        raise LimitError(f"an integrand exceeds the limit of {MOST_TERMS} terms")
