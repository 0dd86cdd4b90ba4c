"""Quotients with a real numerator and real factors below, so that i cancels when exponentials turn into waves.

"Real" is formal here: unchanged by a `Mirror`, which puts -i for i. No radical of parameters is taken to be real.
"""

from __future__ import annotations

from collections.abc import Iterable
from typing import Any

from gmpy2 import mpq

from intdiffalg.errors import UndecidedError
from intdiffalg.scalars import flat, quotients, sums
from intdiffalg.scalars.algebraic_numbers import is_algebraic
from intdiffalg.scalars.balls import enclose, excludes_zero, root_balls
from intdiffalg.scalars.conjugation import conjugate_sum
from intdiffalg.scalars.generators import (
    NO_EXPONENT,
    PI,
    PI_I,
    Frozen,
    Generator,
    I,
    Root,
    Sum,
    Term,
    generators_of,
    sum_key,
    term_key,
)
from intdiffalg.scalars.quotients import WHOLE, Quotient
from intdiffalg.scalars.textbook.exponents import exponents_of, is_imaginary, middle, shifted
from intdiffalg.scalars.zero_test import is_zero, vanishes_on_a_region

Factors = list[tuple[Sum, int]]
IMAGINARY_UNIT = sums.generator_power(I, 1)
_HALF = mpq(1, 2)
_MAX_CROSS_PRODUCT = 50_000


class FreePi(Generator):
    """Pi in an angle, where the arithmetic of sums must not turn exp(pi*i/4) into radicals."""

    key = (2, 0)


class Wave(Generator):
    """A sine or cosine inside an exponent."""

    def __init__(self, name: str, argument: Sum) -> None:
        self.name, self.arguments, self.key = name, (argument,), (8, sum_key(argument), name)


class RootPart(Generator):
    """The real or imaginary part of a named root."""

    def __init__(self, name: str, root: Root) -> None:
        self.name, self.root, self.key = name, root, (9, root.key, name == "im")


FREE_PI = FreePi()


class Mirror:
    """The map that puts -i for i, and exchanges each of the given roots of real polynomials with its conjugate."""

    def __init__(self, roots: Iterable[Root] = ()) -> None:
        self.conjugates: dict[Generator, Any] = {}
        for root in roots:
            ((((image, _),), _),) = conjugate_sum(sums.generator_power(root, 1))
            if image is not root and image.polynomial == root.polynomial:
                self.conjugates |= {root: image, image: root}

    def __call__(self, value: Sum) -> Sum:
        return sums.mirror(self._exchanged(value) if self.conjugates else value)

    def _exchanged(self, value: Sum) -> Sum:
        return {
            (
                tuple(sorted(((self.conjugates.get(g, g), n) for g, n in powers), key=lambda pair: pair[0].key)),
                exponent and sums.freeze(self._exchanged(dict(exponent))),
            ): q
            for (powers, exponent), q in value.items()
        }

    def real_part(self, value: Sum) -> Sum:
        return sums.scale(sums.add(value, self(value)), _HALF)

    def is_real(self, value: Sum) -> bool:
        return self(value) == value

    def rectangular(self, value: Sum, is_exponent: bool = False) -> Sum:
        """Write roots, and the exponentials inside exponents, as a + i*b, so that every i is a factor of a term."""
        if not self.conjugates and not is_exponent and not any(map(_hides_an_angle, exponents_of(value))):
            return value
        images = {exponent: self._exponential(exponent, is_exponent) for exponent in exponents_of(value)}
        terms = []
        for (powers, exponent), q in value.items():
            kept = tuple(pair for pair in powers if pair[0] not in self.conjugates)
            roots = (sums.power(self._parts(g), n) for g, n in powers if g in self.conjugates)
            terms.append(sums.product([{(kept, NO_EXPONENT): q}, *roots, images[exponent]]))
        return sums.total(terms)

    def _parts(self, root: Any) -> Sum:
        upper = root if root_balls(root.polynomial, 64)[root.index].imag > 0 else self.conjugates[root]
        real, imaginary = (sums.generator_power(RootPart(name, upper).interned(), 1) for name in ("re", "im"))
        return sums.add(real, sums.scale(sums.multiply(IMAGINARY_UNIT, imaginary), 1 if upper is root else -1))

    def _exponential(self, exponent: Frozen, is_exponent: bool) -> Sum:
        inner = self.rectangular(dict(exponent), True) if exponent else {}
        angle = {term: q for term, q in inner.items() if is_imaginary(term)}
        if is_exponent and angle:
            modulus = sums.exponential(sums.subtract(inner, angle))
            return sums.multiply(modulus, _euler(sums.negate(sums.multiply(angle, IMAGINARY_UNIT))))
        if PI_I in inner:
            inner[((I, 1), (FREE_PI, 1)), NO_EXPONENT] = inner.pop(PI_I)
        return sums.exponential(inner)


def _hides_an_angle(exponent: Frozen) -> bool:
    return any(term == PI_I or term[1] for term, _ in exponent)


def _euler(angle: Sum) -> Sum:
    """Return cos(angle) + i*sin(angle), with cos(2*pi/5) for sin(pi/10)."""
    sign = 1 if angle[min(angle, key=term_key)] > 0 else -1
    angle, names = sums.scale(angle, sign), ("cos", "sin")
    pi: Term = ((PI, 1),), NO_EXPONENT
    if angle.keys() == {pi} and (_HALF - angle[pi]).denominator < angle[pi].denominator:
        angle, names = {pi: _HALF - angle[pi]}, ("sin", "cos")
    cosine, sine = (sums.generator_power(Wave(name, angle).interned(), 1) for name in names)
    return sums.add(cosine, sums.scale(sums.multiply(IMAGINARY_UNIT, sine), sign))


def roots_of_numbers(value: Quotient) -> list[Root]:
    """Return the named roots without parameters."""
    parts = [value[0], *map(dict, value[1])]
    found = {g for part in parts for g in generators_of(part) if isinstance(g, Root) and not g.parameters}
    return sorted(found, key=lambda root: root.key)


def real_quotient(value: Quotient, mirror: Mirror) -> tuple[Sum, Factors] | None:
    """Return a real numerator and real factors of the denominator, if the quotient is found to be real."""
    numerator, pending = value[0], dict(value[1])
    factors, rest = [], sums.ONE
    for key in sorted(pending, key=lambda factor: sum_key(dict(factor))):
        if not (count := pending.pop(key, 0)):
            continue
        factor = dict(key)
        unit = _phase(factor, mirror)
        turned = sums.multiply(factor, unit)
        if not mirror.is_real(turned):
            image = mirror(factor)
            _, mate = quotients.normalized_reciprocal(image)
            if len(mate) == 1 and pending.get(other := next(iter(mate))) == count:
                del pending[other]
                unit, turned = _ratio(image), flat.multiply(factor, image)
        numerator = sums.multiply(numerator, sums.power(unit, count))
        if mirror.is_real(turned):
            factors.append((turned, count))
        elif len(rest) * len(turned) ** min(count, 20) > _MAX_CROSS_PRODUCT:
            return None
        else:
            rest = flat.multiply(rest, sums.power(turned, count))
    if rest == sums.ONE and mirror.is_real(numerator):
        return numerator, factors
    try:
        parts = _real_parts(numerator, rest, mirror)
    except UndecidedError:
        return None
    return parts and (parts[0], [*factors, (parts[1], 1)])


def _ratio(value: Sum) -> Sum:
    """Return a sum over the multiple of it that denominators hold."""
    return quotients.invert((quotients.normalized_reciprocal(value)[0], WHOLE))[0]


def _real_parts(numerator: Sum, denominator: Sum, mirror: Mirror) -> tuple[Sum, Sum] | None:
    """If n/d equals its image n'/d', it equals (n + n')/(d + d')."""
    image = mirror(denominator)
    if len(numerator) * len(denominator) > _MAX_CROSS_PRODUCT or not _looks_real(numerator, denominator, mirror):
        return None
    cross = flat.multiply(numerator, image)
    if not is_zero(sums.subtract(cross, mirror(cross))):
        return None
    turns = [(mirror.real_part(sums.multiply(denominator, unit)), unit) for unit in (sums.ONE, IMAGINARY_UNIT)]
    for below, unit in sorted(turns, key=lambda pair: len(pair[0])):
        if not is_zero(below) and not vanishes_on_a_region(below):
            return mirror.real_part(sums.multiply(numerator, unit)), below
    return None


def _looks_real(numerator: Sum, denominator: Sum, mirror: Mirror) -> bool:
    a, b, c, d = (enclose(part, 64) for part in (numerator, mirror(denominator), mirror(numerator), denominator))
    return not excludes_zero(a * b - c * d)


def _phase(value: Sum, mirror: Mirror) -> Sum:
    """Return an exponential times an algebraic number that makes a multiple of a real sum real, and short."""
    point = middle(exponents_of(value))
    point = sums.scale(sums.subtract(point, mirror(point)), _HALF)
    unit = shifted(sums.ONE, point)
    value = sums.multiply(value, unit)
    numbers: dict[Term, Sum] = {}
    for (powers, exponent), q in value.items():
        surd = tuple(pair for pair in powers if is_algebraic(pair[0]) and not isinstance(pair[0], Root))
        numbers.setdefault((tuple(pair for pair in powers if pair not in surd), exponent), {})[surd, NO_EXPONENT] = q
    scales = [sums.ONE, IMAGINARY_UNIT]
    if PI_I in point or any(term == PI_I for exponent in exponents_of(value) for term, _ in exponent):
        scales += [sums.exponential({PI_I: mpq(sign, 4)}) for sign in (1, -1)]
    if len(numbers) < len(value):
        first = min(numbers, key=lambda term: (mirror({term: mpq(1)}).keys() != {term}, term_key(term)))
        number = sums.add(numbers[first], numbers.get(next(iter(mirror({first: mpq(1)}))), {})) or numbers[first]
        inverse, below = quotients.invert((number, WHOLE)) if not is_zero(number) else (sums.ONE, WHOLE)
        scales += [] if below else [inverse, sums.multiply(inverse, IMAGINARY_UNIT)]
    real = [(len(scaled), k) for k, scale in enumerate(scales) if mirror.is_real(scaled := sums.multiply(value, scale))]
    return sums.multiply(unit, scales[min(real)[1]]) if real else unit
