"""The choice among the forms of a constant: as one quotient or several, real or complex."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from math import prod
from typing import TYPE_CHECKING

from intdiffalg.errors import UndecidedError
from intdiffalg.expressions import tree
from intdiffalg.expressions.tree import Node
from intdiffalg.scalars import sums
from intdiffalg.scalars.generators import PI_I, Root, Sum, sum_key
from intdiffalg.scalars.quotients import Quotient
from intdiffalg.scalars.textbook.cancelling import in_order, lowest_terms, partial_quotients, with_radicals_below
from intdiffalg.scalars.textbook.exponents import centre, directions_of, exponents_of, is_imaginary, restricted, shifted
from intdiffalg.scalars.textbook.products import ONE, Product, add, bracket, opened, smallest, with_tidy_radicals
from intdiffalg.scalars.textbook.real_form import Factors, Mirror, real_quotient, roots_of_numbers
from intdiffalg.scalars.textbook.writer import Writer

if TYPE_CHECKING:
    from intdiffalg.scalars.constants import Constant

# Real and imaginary parts of named roots are used if they expand to few terms and at most double the size.
_MAX_RECTANGULAR_TERMS = 1500
_REAL_FORM_ALLOWANCE = 2
_MAX_DISGUISED_TERMS = 200


def textbook(constant: Constant, variables: Sequence[str] = ()) -> Node:
    """Return a short tree of a constant, collected by the parameters named in `variables`.

    >>> from intdiffalg.expressions.text import to_text
    >>> to_text(textbook(ConstantField()("(exp(x) - exp(-x))/(exp(1) - exp(-1))"), ("x",)))
    'sinh(x)/sinh(1)'
    """
    if (rational := _rational(constant)) is not None:
        return tree.Number(rational)
    value, names = constant._quotient, constant.parameters()
    best = _Form(value, variables, names, Mirror())
    if not best.is_real and any(map(is_imaginary, directions_of(value[0]).union(*map(_directions, value[1])))):
        other = _Form(value, variables, names, Mirror(), waves=False)
        best = other if other.product.size <= best.product.size else best
    if mirror := _mirror_of_roots(value):
        other = _Form(value, variables, names, mirror)
        best = other if other.is_real and other.product.size <= _REAL_FORM_ALLOWANCE * best.product.size else best
    body = best.product.node()
    return tree.where(body, best.writer.atoms.definitions())


def _directions(factor: sums.Frozen) -> set[sums.Term]:
    return directions_of(dict(factor))


def _rational(constant: Constant) -> object | None:
    """Return the rational value, also where only relations between roots show it."""
    numerator = constant._numerator
    has_relations = PI_I in directions_of(numerator) or any(isinstance(g, Root) for p, _ in numerator for g, _ in p)
    if has_relations and len(numerator) <= _MAX_DISGUISED_TERMS and not constant.parameters():
        try:
            return constant.rational()
        except UndecidedError:
            return None
    return constant._visible_rational()


def _mirror_of_roots(value: Quotient) -> Mirror | None:
    """Return the mirror that exchanges complex named roots, if there are some and their parts would be few."""
    try:
        mirror = Mirror(roots_of_numbers(value))
    except UndecidedError:
        return None
    terms = (powers for part in (value[0], *map(dict, value[1])) for powers, _ in part)
    if not mirror.conjugates:
        return None
    count = sum(prod(n + 1 for g, n in powers if g in mirror.conjugates) for powers in terms)
    return mirror if count <= _MAX_RECTANGULAR_TERMS else None


class _Form:
    """The shortest form of a quotient under one mirror, and whether it came out real."""

    def __init__(
        self, value: Quotient, variables: Sequence[str], names: Sequence[str], mirror: Mirror, waves: bool = True
    ) -> None:
        self.writer, self._mirror, self.is_real = Writer(variables, names, waves), mirror, True
        if not value[1]:
            self.product = self._quotient(value, alone=True)
            return
        value = lowest_terms(value)
        parts = partial_quotients(value, variables) if variables else [value]
        forms = []
        if parts != [value]:
            forms.append(add([self._quotient(lowest_terms(part)) for part in parts]))
        if not forms or self.writer.can_search(value[0]):
            forms.append(self._quotient(value))
        self.product = smallest(bracket(opened(form)) for form in forms)

    def _quotient(self, value: Quotient, alone: bool = False) -> Product:
        value, radicals = with_radicals_below(value)
        real = real_quotient(value, self._mirror) if self.writer.waves else None
        self.is_real = self.is_real and real is not None
        numerator, factors = real or (value[0], [(dict(f), count) for f, count in in_order(value[1]).items()])
        if self.writer.waves:
            numerator = self._mirror.rectangular(numerator)
            factors = [(self._mirror.rectangular(factor), count) for factor, count in factors]
        if not numerator:
            return Product(0, {})
        if alone and all(factor == sums.ONE for factor, _ in factors):
            return self.writer.write(numerator)
        return with_tidy_radicals(smallest(self._fractions(numerator, factors)) * self.writer.term(radicals, 1))

    def _fractions(self, numerator: Sum, factors: Factors) -> Iterator[Product]:
        """Yield the quotient with the exponentials below balanced, as in sinh(1), and one-sided, as in exp(2) - 1."""
        tried = []
        for is_balanced in (True, False):
            above, below, points = numerator, ONE, []
            for factor, count in factors:
                points.append(point := self._point(factor, above, count, is_balanced))
                form = self.writer.factored(shifted(factor, point))
                if exponential := form.exponential():
                    form, point = form * Product(1, {exponential: 1}) ** -1, sums.add(point, exponential.argument)
                above, below = shifted(above, sums.scale(point, count)), below * form**count
            if points not in tried:
                tried.append(points)
                yield self.writer.factored(above) * below**-1
            if not self.writer.can_search(numerator):
                return

    def _point(self, factor: Sum, numerator: Sum, count: int, is_balanced: bool) -> Sum:
        """Return the real exponent by which to divide a factor below, and the numerator with it."""
        real = {d for d in directions_of(factor) if not (self.writer.waves and is_imaginary(d))}
        exponents = restricted(exponents_of(factor), real)
        if not real or (is_balanced and centre(exponents) is not None):
            return centre(exponents) or {}
        points = sorted(map(dict, exponents), key=sum_key)
        above = restricted(exponents_of(numerator), real)

        def length(point: Sum) -> int:
            return sum(len(sums.subtract(dict(e), sums.scale(point, count))) for e in above)

        return min([points[0], points[-1], *points[1:-1][:4]], key=length)
