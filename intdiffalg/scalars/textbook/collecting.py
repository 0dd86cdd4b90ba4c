"""The ways to collect the terms of a sum: by functions of the variables, by whole exponents, or by a parameter."""

from __future__ import annotations

from collections.abc import Collection, Iterator
from typing import TYPE_CHECKING, Any

from intdiffalg.scalars import sums
from intdiffalg.scalars.generators import NO_EXPONENT, Frozen, Generator, I, Parameter, Sum, Term
from intdiffalg.scalars.textbook.brackets import add, common_factor
from intdiffalg.scalars.textbook.exponents import directions_of, exponents_of, negated
from intdiffalg.scalars.textbook.products import Product, size_of_sum, smallest
from intdiffalg.scalars.textbook.rectangular import IMAGINARY_UNIT, angle_of, simplest_wave

if TYPE_CHECKING:
    from intdiffalg.scalars.textbook.writer import Writer

# Another way must be shorter than the plain one by a tenth.
_GAIN = 0.9
_FEW_TERMS = 3


def collected(writer: Writer, value: Sum) -> Product:
    """Return a sum by the functions of its variables, or in another way that is clearly shorter."""
    directions = directions_of(value)
    levels = {direction: writer.level(direction) for direction in directions}
    lines = [{d for d in directions if levels[d] == level} for level in sorted(set(levels.values()) - {0})]
    if lines:
        best = by_functions(writer, value, lines[0])
    elif any(map(writer.level, value)):
        best = _by_powers(writer, value)
    elif directions:
        best = by_functions(writer, value, directions)
    else:
        best = add(writer.terms(value))
    if len(value) > 1 and writer.can_search(value):
        best = smallest([*_by_loads(writer, value, directions), best])
        size = best.size * _GAIN
        for other in _other_ways(writer, value, directions, lines):
            if other.size <= size:
                best, size = other, other.size - 1
    return best


def _other_ways(writer: Writer, value: Sum, directions: set[Term], lines: list[set[Term]]) -> Iterator[Product]:
    if lines and lines[0] != directions:
        yield from _by_whole_exponents(writer, value, directions)
        yield from (by_functions(writer, value, line) for line in lines[1:])
    if len(value) <= _FEW_TERMS:
        return
    if len(directions) > 1 and not any(map(writer.level, value)):
        first = min(directions, key=writer.order)
        line = {d for d in directions if {*d[0], (I, 1)} == {*first[0], (I, 1)}}
        if line != directions:
            yield by_functions(writer, value, line)
    if not directions and len({g for powers, _ in value for g, _ in powers if isinstance(g, Parameter)}) > 1:
        degrees = {term: sum(n for g, n in term[0] if isinstance(g, Parameter)) for term in value}
        if len(found := set(degrees.values())) == 2:
            yield _in_two(writer, value, {term: q for term, q in value.items() if degrees[term] == max(found)})


def _by_loads(writer: Writer, value: Sum, directions: set[Term]) -> Iterator[Product]:
    """Set apart the terms with a parameter that has one power only and is in no exponent, as a load on a beam is."""
    seen: dict[Generator, list[Any]] = {}
    for powers, _ in value if len(value) > _FEW_TERMS else ():
        for generator, power in powers:
            if isinstance(generator, Parameter) and not writer.atoms[generator].level:
                seen.setdefault(generator, []).append(power)
    inside = {generator for powers, _ in directions for generator, _ in powers}
    loads = sorted((g for g in seen if len(set(seen[g])) == 1 and g not in inside), key=lambda g: writer.atoms[g].place)
    are_complementary = sum(len(seen[load]) for load in loads[:2]) == len(value)
    for load in loads[: 1 if are_complementary else 2]:
        yield _in_two(writer, value, {term: q for term, q in value.items() if load in dict(term[0])})


def _in_two(writer: Writer, value: Sum, part: Sum) -> Product:
    halves = sorted([part, sums.subtract(value, part)], key=lambda half: min(map(writer.order, half)))
    return add(map(writer.factored, halves))


def _by_powers(writer: Writer, value: Sum) -> Product:
    parts: dict[Term, Sum] = {}
    for (powers, exponent), q in value.items():
        moving = tuple(pair for pair in powers if writer.atoms[pair[0]].level)
        fixed = tuple(pair for pair in powers if not writer.atoms[pair[0]].level)
        parts.setdefault((moving, NO_EXPONENT), {})[fixed, exponent] = q
    return add(writer.factored(parts[term]) * writer.term(term) for term in sorted(parts, key=writer.order))


def _by_whole_exponents(writer: Writer, value: Sum, directions: set[Term]) -> Iterator[Product]:
    """Collect so that sinh(x - 1) appears; also with the terms that have no mate written apart."""
    yield by_functions(writer, value, directions)
    parts = {e: frozenset(pair for pair in e if not writer.is_angle(pair[0])) for e in exponents_of(value)}
    mates = set(map(negated, parts.values()))
    single = {term: q for term, q in value.items() if parts[term[1]] not in mates}
    if 1 < len(single) < len(value):
        yield add([by_functions(writer, sums.subtract(value, single), directions), writer.factored(single)])


def by_functions(writer: Writer, value: Sum, directions: Collection[Term]) -> Product:
    """Write a sum by the exponentials, waves and hyperbolic functions that it has in some directions."""
    table = _waves(writer, value, directions)
    ordered = sorted(directions, key=writer.order)

    def falling(exponent: Frozen) -> list[Any]:
        coordinates = dict(exponent)
        return [-coordinates.get(direction, 0) for direction in ordered]

    terms = []
    for key in sorted(table, key=lambda key: (falling(key[0]), not key[1], falling(key[1]), key[2])):
        if key in table:
            real, turn, name = key
            sign, wave, angle = simplest_wave(name, angle_of(dict(turn)))
            side = writer.sign(angle)
            factor = writer.function(wave, sums.scale(angle, side)).scaled(sign * side if wave == "sin" else sign)
            coefficient, mate = table.pop(key), table.pop((negated(real), turn, name), None)
            terms += [term * factor for term in _hyperbolic(writer, dict(real), coefficient, mate)]
    return add(terms)


def _waves(writer: Writer, value: Sum, directions: Collection[Term]) -> dict[tuple[Frozen, Frozen, str], Sum]:
    """Return the coefficient of each exp(a)*cos(b) and exp(a)*sin(b), under the key (a, i*b, name)."""
    rows: dict[tuple[Frozen, Frozen, str], list[Sum]] = {}
    for exponent, coefficient in sums.by_exponent(value).items():
        chosen = frozenset(pair for pair in exponent if pair[0] in directions)
        if rest := exponent - chosen:
            coefficient = {(powers, rest): q for (powers, _), q in coefficient.items()}
        turn = frozenset(pair for pair in chosen if writer.is_angle(pair[0]))
        real, sign = chosen - turn, writer.sign(dict(turn))
        turn = turn if sign > 0 else negated(turn)
        rows.setdefault((real, turn, "cos"), []).append(coefficient)
        if turn:
            rows.setdefault((real, turn, "sin"), []).append(
                sums.multiply(coefficient, sums.scale(IMAGINARY_UNIT, sign))
            )
    return {key: total for key, row in rows.items() if (total := row[0] if len(row) == 1 else sums.total(row))}


def _hyperbolic(writer: Writer, argument: Sum, rising: Sum, falling: Sum | None) -> list[Product]:
    """Return the terms of ``rising*exp(argument) + falling*exp(-argument)``."""
    if falling is None:
        return [writer.factored(rising) * writer.function("exp", argument)]
    parts = {"cosh": sums.add(rising, falling), "sinh": sums.subtract(rising, falling)}
    forms = []
    is_pure = not all(parts.values())
    if is_pure or (writer.can_search(rising) and _may_pair(writer, rising, falling)):
        forms.append([writer.factored(part) * writer.function(name, argument) for name, part in parts.items() if part])
    if not is_pure:
        opposite = sums.negate(argument)
        forms.append(_hyperbolic(writer, argument, rising, None) + _hyperbolic(writer, opposite, falling, None))
    return forms[0] if len(forms) == 1 else min(forms, key=lambda terms: size_of_sum(common_factor(terms)[1]))


def _may_pair(writer: Writer, rising: Sum, falling: Sum) -> bool:
    """Tell whether the exponentials in two coefficients will meet or pair off in their sum and difference."""
    above, below = (
        {frozenset(pair for pair in exponent if not writer.is_angle(pair[0])) for exponent in exponents_of(value)}
        for value in (rising, falling)
    )
    return above in (below, set(map(negated, below)))
