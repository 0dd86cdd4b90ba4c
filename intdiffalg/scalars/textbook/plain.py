"""A constant written term by term."""

from __future__ import annotations

from typing import Any

from intdiffalg.expressions import tree
from intdiffalg.expressions.tree import Node
from intdiffalg.scalars import quotients
from intdiffalg.scalars.generators import PI, Base, Generator, I, Logarithm, Opaque, Parameter, PrimeBase, Root, Sum, term_key


def textbook(constant: Any, variables: tuple[str, ...] = ()) -> Node:
    """Return the tree of a constant."""
    taken = set(constant.parameters())
    names: dict[Root, str] = {}
    definitions: list[tuple[str, Node]] = []

    def atom(g: Generator) -> Node:
        if g is I or g is PI:
            return tree.I if g is I else tree.PI
        if isinstance(g, PrimeBase):
            return tree.Number(g.prime)
        if isinstance(g, Parameter):
            return tree.Symbol(g.name)
        if isinstance(g, Base):
            return write(g.overflow)
        if isinstance(g, Logarithm):
            return tree.call("log", write(g.arguments[0]))
        if isinstance(g, Opaque):
            return g.expression()
        assert isinstance(g, Root)
        if g not in names:
            z = tree.fresh_name("z", taken)
            lower = [tree.mul(write(c), tree.power(z, k)) for k, c in enumerate(g.arguments)]
            polynomial = tree.add(tree.power(z, g.degree), *reversed(lower))
            names[g] = tree.fresh_name("r1", taken)
            taken.add(names[g])

            def sympy() -> Any:
                from sympy import CRootOf

                from intdiffalg.expressions.sympy_writer import to_sympy

                return CRootOf(to_sympy(polynomial), g.index)

            call = tree.call("root", polynomial, *([] if z == "z" else [z]), g.index + 1)
            definitions.append((names[g], tree.Custom(call, sympy=sympy)))
        return tree.Symbol(names[g])

    def write(value: Sum) -> Node:
        terms = []
        for term in sorted(value, key=term_key, reverse=True):
            powers, exponent = term
            above = [tree.power(atom(g), p) for g, p in powers if p > 0]
            below = [tree.power(atom(g), -p) for g, p in powers if p < 0]
            if exponent:
                above.append(tree.call("exp", write(dict(exponent))))
            terms.append(tree.div(tree.mul(value[term], *above), tree.mul(*below)))
        return tree.add(*terms)

    numerator, denominator = quotients.reduce(constant._quotient)
    below = [tree.power(write(dict(factor)), count) for factor, count in denominator.items()]
    return tree.where(tree.div(write(numerator), tree.mul(*below)), definitions)
