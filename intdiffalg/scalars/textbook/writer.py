"""The shortest form of a sum, among its factorizations and the ways to collect its terms."""

from __future__ import annotations

from collections.abc import Collection, Iterable, Iterator, Sequence
from functools import reduce
from itertools import islice, product
from operator import mul
from typing import Any

from intdiffalg.scalars import flat, sums
from intdiffalg.scalars.generators import NO_EXPONENT, Frozen, Generator, Parameter, Sum, Term, term_key
from intdiffalg.scalars.textbook import factoring
from intdiffalg.scalars.textbook.atoms import Atoms
from intdiffalg.scalars.textbook.exponents import (
    centre,
    common,
    corner,
    directions_of,
    exponents_of,
    is_imaginary,
    middle,
    negated,
    restricted,
    shifted,
)
from intdiffalg.scalars.textbook.products import (
    ONE,
    Function,
    Product,
    add,
    bracket,
    opened,
    size_of_sum,
    smallest,
    with_tidy_radicals,
)
from intdiffalg.scalars.textbook.real_form import IMAGINARY_UNIT

# Alternatives are tried for sums up to this long, and until this many terms have been written in all.
_MAX_SEARCHED_TERMS = 300
_EFFORT = 4000
_MAX_COMBINATIONS = 27
_SHORT = 3


class Writer:
    """Writes the sums of one constant; with `waves`, exp(i*b) is written as cos(b) + i*sin(b)."""

    def __init__(self, variables: Sequence[str], names: Iterable[str], waves: bool) -> None:
        self.atoms, self.waves, self._effort = Atoms(variables, names, self.write), waves, _EFFORT
        self._written: dict[Frozen, Product] = {}
        self._factored: dict[Frozen, Product] = {}
        self._collected: dict[Frozen, Product] = {}
        self._factors: dict[Frozen, list[tuple[Sum, int]]] = {}
        self._orders: dict[Term, tuple[Any, ...]] = {}

    def can_search(self, value: Sum) -> bool:
        return len(value) <= _MAX_SEARCHED_TERMS and self._effort > 0

    def write(self, value: Sum) -> Product:
        """Return the form of a non-zero sum that stands alone."""
        key = sums.freeze(value)
        if key not in self._written:
            if len(value) == 1 or _is_short_polynomial(value):
                self._written[key] = bracket(self._terms(value))
            else:
                self._written[key] = bracket(opened(self.factored(value)))
        return self._written[key]

    def factored(self, value: Sum) -> Product:
        """Return the form of a non-zero sum that is a factor in a product."""
        if len(value) == 1 and not any(exponent for _, exponent in value):
            return self.term(*next(iter(value.items())))
        content, value = self._primitive(value)
        key = sums.freeze(value)
        if key not in self._factored:
            self._factored[key] = smallest(self._factorizations(value))
        return with_tidy_radicals(content * self._factored[key])

    def term(self, term: Term, coefficient: Any) -> Product:
        powers, exponent = term
        if exponent and self.waves and any(is_imaginary(direction) for direction, _ in exponent):
            return self._collect({term: coefficient}, {direction for direction, _ in exponent})
        result = Product(coefficient, {self.atoms[g]: n for g, n in powers})
        for atom in (self.atoms[g] for g, n in powers if n < 0 and n.denominator == 1):
            if atom.radicand:
                result *= (atom.radicand * Product(1, {atom: -1})) ** int(result.factors[atom])
        return with_tidy_radicals(result * self._function("exp", dict(exponent)))

    def _terms(self, value: Sum) -> list[Product]:
        return [self.term(term, value[term]) for term in sorted(value, key=self._order)]

    def _function(self, name: str, argument: Sum) -> Product:
        return Product(1, {Function(name, argument, self.write): 1}) if argument else ONE

    def _order(self, term: Term) -> tuple[Any, ...]:
        """Return the place of a term in a sum: by falling powers of the variables and then of the rest, i last."""
        if term not in self._orders:
            atoms = [(self.atoms[g], n) for g, n in term[0] if not (g.degree == 2 and not g.arguments)]
            powers = sorted((not atom.level, atom.place[0] == 0, atom.place, -n) for atom, n in atoms)
            moving = [power for power in powers if not power[0]]
            self._orders[term] = [*moving, (2,)], is_imaginary(term), [*powers, (2,)], term_key(term)
        return self._orders[term]

    def _is_moving(self, term: Term) -> bool:
        """Tell whether a term depends on a variable."""
        return any(self.atoms[g].level for g, _ in term[0]) or any(self._is_moving(d) for d, _ in term[1])

    def _primitive(self, value: Sum) -> tuple[Product, Sum]:
        """Split off the rational content and the common powers of generators."""
        columns: dict[Generator, list[Any]] = {}
        for powers, _ in value:
            for generator, power in powers:
                columns.setdefault(generator, []).append(power)
        shared = {}
        for generator, column in columns.items():
            column += [0] * (len(column) < len(value))
            # A power of an algebraic generator must not rise to its degree.
            lowest = min(column) if not generator.degree or max(column) - min(column) < generator.degree else 0
            if lowest:
                shared[generator] = lowest
        if shared:
            value = {(_divided(powers, shared), exponent): q for (powers, exponent), q in value.items()}
        content = flat.rational_gcd(value.values())
        content *= 1 if value[min(value, key=self._order)] > 0 else -1
        return self.term((tuple(sorted(shared.items(), key=lambda pair: pair[0].key)), NO_EXPONENT), content), (
            sums.scale(value, 1 / content)
        )

    def _factorizations(self, value: Sum) -> Iterator[Product]:
        parts = self._split(value) if len(value) > 2 and self.can_search(value) else []
        groups: dict[frozenset[Any], list[tuple[Sum, int]]] = {}
        unit = sums.ONE
        for part, count in parts:
            if len(part) == 1:
                unit = sums.multiply(unit, sums.power(part, count))
            else:
                axes = frozenset([*directions_of(part), *(g for powers, _ in part for g, _ in powers)])
                groups.setdefault(axes, []).append((part, count))
        if len(groups) < 2 or len(value) <= 8:
            yield from self._placements(value)
        if sum(count for group in groups.values() for _, count in group) > 1 and len(unit) == 1:
            (((powers, exponent), q),) = unit.items()
            outside = self.term((powers, NO_EXPONENT), q) * self._function("exp", dict(exponent))
            choices = product(*(self._group_forms(group, len(groups) > 1) for group in groups.values()))
            forms = (reduce(mul, choice, outside) for choice in islice(choices, _MAX_COMBINATIONS))
            yield from (form for form in forms if not self._shows_an_angle(form))

    def _split(self, value: Sum) -> list[tuple[Sum, int]]:
        lowest = corner(exponents_of(value), min)
        value = shifted(value, lowest)
        if (key := sums.freeze(value)) not in self._factors:
            self._factors[key] = factoring.factors(value)
        return [(sums.exponential(lowest), 1), *self._factors[key]]

    def _shows_an_angle(self, form: Product) -> bool:
        exponential = form.exponential()
        return self.waves and exponential is not None and any(map(is_imaginary, exponential.argument))

    def _group_forms(self, group: list[tuple[Sum, int]], may_join_all: bool) -> list[Product]:
        """Return forms of a product of factors in the same generators: apart, by multiplicity, and multiplied out."""
        by_count: dict[int, Sum] = {}
        for part, count in group:
            by_count[count] = sums.multiply(by_count.get(count, sums.ONE), part)
        ways = [[(part, count) for count, part in by_count.items()]]
        if by_count.keys() == {1} and not may_join_all:
            ways = []
        elif by_count.keys() != {1} and may_join_all:
            ways.append([(sums.product(sums.power(part, count) for count, part in by_count.items()), 1)])
        if len(group) > len(by_count) and not directions_of(group[0][0]):
            ways.append(group)
        forms = []
        for way in ways:
            choices = product(*([form**count for form in self._placements(part)] for part, count in way))
            forms += [reduce(mul, choice) for choice in islice(choices, _MAX_COMBINATIONS)]
        return sorted(forms, key=lambda form: form.size - ((e := form.exponential()) and e.size + 2 or 0))[:3]

    def _placements(self, value: Sum) -> list[Product]:
        """Return a sum unfactored, after each exponential that it may pay to take out of it."""
        exponents, directions = exponents_of(value), directions_of(value)
        angles = {direction for direction in directions if self.waves and is_imaginary(direction)}
        phase = middle(restricted(exponents, angles)) if len(exponents) > 1 else {}
        points = [common(real := restricted(exponents, directions - angles))]
        if len(real) > 1 and self.can_search(value):
            moving = restricted(real, set(filter(self._is_moving, directions)))
            if (point := centre(real)) is not None:
                points = [point, *points] if point else [point]
            elif len(moving) > 1 and (point := centre(moving)):
                points.append(points[0] | point)
        forms = []
        for point in points:
            content, rest = self._primitive(shifted(value, point := point | phase))
            forms.append(content * self._function("exp", point) * self._unfactored(rest))
        return forms

    def _unfactored(self, value: Sum) -> Product:
        key = sums.freeze(value)
        if key not in self._collected:
            collections = self._collections(value)
            self._collected[key] = smallest(collections) if self.can_search(value) else next(collections)
            self._effort -= len(value)
        return self._collected[key]

    def _collections(self, value: Sum) -> Iterator[Product]:
        """Yield ways to collect the terms of a sum, the plainest first."""
        directions = directions_of(value)
        moving = set(filter(self._is_moving, directions))
        if moving:
            yield self._collect(value, moving)
            if moving != directions:
                yield self._with_shifted_arguments(value, directions)
        elif any(self.atoms[g].level for powers, _ in value for g, _ in powers) and len(value) > 1:
            yield self._by_powers(value)
        elif directions:
            yield self._collect(value, directions)
        else:
            yield add(self._terms(value))
        candidates = sorted(moving or directions, key=self._order)
        if len(candidates) > 1 and (moving or not any(map(self._is_moving, value))):
            first = {d for d in candidates if self._same_line(d, candidates[0])}
            if len(first) < len(candidates):
                yield self._collect(value, first)
        if len(value) > _SHORT:
            yield from self._by_parameter(value)

    def _same_line(self, first: Term, second: Term) -> bool:
        """Tell whether two directions differ by a constant factor, or by a number if they have no variable."""
        is_moving = self._is_moving(second)
        a, b = (
            [(g, n) for g, n in term[0] if (self.atoms[g].level if is_moving else g.parameters)]
            for term in (first, second)
        )
        return a == b

    def _by_powers(self, value: Sum) -> Product:
        parts: dict[Term, Sum] = {}
        for (powers, exponent), q in value.items():
            moving = tuple(pair for pair in powers if self.atoms[pair[0]].level)
            fixed = tuple(pair for pair in powers if not self.atoms[pair[0]].level)
            parts.setdefault((moving, NO_EXPONENT), {})[fixed, exponent] = q
        return add(self.factored(parts[term]) * self.term(term, 1) for term in sorted(parts, key=self._order))

    def _by_parameter(self, value: Sum) -> Iterator[Product]:
        """Part the terms with a parameter that has one power only, such as a load, from the others."""
        seen: dict[Parameter, set[Any]] = {}
        for powers, _ in value:
            for generator, power in powers:
                if isinstance(generator, Parameter) and not self.atoms[generator].level:
                    seen.setdefault(generator, set()).add(power)
        inside = {g for powers, _ in directions_of(value) for g, _ in powers}
        loads = sorted((g for g in seen if len(seen[g]) == 1 and g not in inside), key=lambda g: self.atoms[g].place)
        for load in loads[:2]:
            part = {term: q for term, q in value.items() if any(g is load for g, _ in term[0])}
            if len(part) < len(value):
                yield add([self.factored(part), self.factored(sums.subtract(value, part))])

    def _with_shifted_arguments(self, value: Sum, directions: set[Term]) -> Product:
        """Collect by whole exponents, which gives sinh(x - 1); the terms that have no mate are written apart."""
        real = {d for d in directions if not (self.waves and is_imaginary(d))}
        parts = {e: frozenset(pair for pair in e if pair[0] in real) for e in exponents_of(value)}
        present = set(parts.values())
        single = {term: q for term, q in value.items() if negated(parts[term[1]]) not in present}
        whole = self._collect(value, directions)
        if not 1 < len(single) < len(value):
            return whole
        return smallest([whole, add([self._collect(sums.subtract(value, single), directions), self.factored(single)])])

    def _collect(self, value: Sum, directions: Collection[Term]) -> Product:
        """Write a sum by the functions that its exponentials in some directions make up."""
        ordered = sorted(directions, key=self._order)
        rows: dict[tuple[Frozen, Frozen, str], list[Sum]] = {}
        for exponent, coefficient in sums.by_exponent(value).items():
            chosen = {direction: q for direction, q in exponent if direction in directions}
            if rest := exponent - sums.freeze(chosen):
                coefficient = {(powers, rest): q for (powers, _), q in coefficient.items()}
            angle = {d: q for d, q in chosen.items() if self.waves and is_imaginary(d)}
            real = sums.freeze(chosen) - sums.freeze(angle)
            sign = self._sign(angle)
            turn = sums.freeze(sums.scale(angle, sign))
            rows.setdefault((real, turn, "cos"), []).append(coefficient)
            if angle:
                sine = sums.multiply(coefficient, sums.scale(IMAGINARY_UNIT, sign))
                rows.setdefault((real, turn, "sin"), []).append(sine)
        table = {key: coefficient for key, row in rows.items() if (coefficient := sums.total(row))}

        def coordinates(exponent: Frozen) -> list[Any]:
            return [-dict(exponent).get(direction, 0) for direction in ordered]

        terms = []
        for key in sorted(table, key=lambda k: (not k[0], coordinates(k[0]), not k[1], coordinates(k[1]), k[2])):
            if key in table:
                real, turn, name = key
                wave = self._function(name, sums.negate(sums.multiply(dict(turn), IMAGINARY_UNIT)))
                coefficient, mate = table.pop(key), table.pop((negated(real), turn, name), None)
                terms += [term * wave for term in self._hyperbolic(dict(real), coefficient, mate)]
        return add(terms)

    def _sign(self, argument: Sum) -> int:
        return 1 if not argument or argument[min(argument, key=self._order)] > 0 else -1

    def _hyperbolic(self, argument: Sum, rising: Sum, falling: Sum | None) -> list[Product]:
        """Return the terms of ``rising*exp(argument) + falling*exp(-argument)``."""
        if falling is None:
            return [self.factored(rising) * self._function("exp", argument)]
        parts = {"cosh": sums.add(rising, falling), "sinh": sums.subtract(rising, falling)}
        forms = []
        if not all(parts.values()) or self.can_search(rising):
            forms.append([self.factored(part) * self._function(name, argument) for name, part in parts.items() if part])
        if all(parts.values()):
            forms.append(
                self._hyperbolic(argument, rising, None) + self._hyperbolic(sums.negate(argument), falling, None)
            )
        return min(forms, key=size_of_sum)


def _divided(powers: Any, shared: dict[Generator, Any]) -> Any:
    rest = dict(powers)
    for generator, power in shared.items():
        rest[generator] = rest.get(generator, 0) - power
    return tuple(
        sorted(((g, int(n) if n.denominator == 1 else n) for g, n in rest.items() if n), key=lambda p: p[0].key)
    )


def _is_short_polynomial(value: Sum) -> bool:
    if len(value) > _SHORT or any(exponent or q.denominator != 1 for (_, exponent), q in value.items()):
        return False
    return len({generator for powers, _ in value for generator, _ in powers}) == 1
