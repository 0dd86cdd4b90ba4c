"""Find the products that were typed without a sign: `xe^x`, `xu'`, `k(u - v)`. What is ambiguous is refused."""

from __future__ import annotations

from collections.abc import Container
from itertools import pairwise

from gmpy2 import mpq

from intdiffalg.expressions.names import ADDITION_THEOREMS, ELEMENTARY, GREEK, SYNONYMS
from intdiffalg.expressions.parser import POWERS
from intdiffalg.expressions.places import parse_error
from intdiffalg.expressions.tokens import Token
from intdiffalg.expressions.tree import Add, Call, Div, Mul, Node, Number, Pow, Symbol, walk
from intdiffalg.interfaces.roles import union
from intdiffalg.interfaces.survey import Usage

_WORDS = GREEK | {"Nu", "eps", "pi", "max"}
_FUNCTIONS = ELEMENTARY | {"ln"}
_LONGEST = 16


def glued_names(usages: list[Usage], unknowns: list[str], text: str) -> dict[str, list[str]]:
    """Return the factors of each name that can only be a product."""
    places = {name: place for usage in usages for name, place in (*usage.called.items(), *usage.symbols.items())}
    long_names = [name for name in places if 1 < len(name) <= _LONGEST and name.isalnum()]
    if not long_names:
        return {}
    called = union(usage.called for usage in usages)
    glued = _glued_unknowns(usages, unknowns, called)
    unknowns = union([[glued[name][-1] if name in glued else name for name in unknowns]])
    variables = [name for name in union(usage.variables for usage in usages) if name not in unknowns]
    variables = variables or [name for name in ("x", "t") if name in places and name not in unknowns]
    bound = [part.name for u in usages if u.integrated for part in walk(u.clause) if isinstance(part, Symbol)]
    variables = [*(variables or {"x", "t"} - {*unknowns}), *(name for name in ("t", "s") if name in bound)]
    moving = {*variables, *unknowns}
    fixed = {name for name in places if name not in long_names} | GREEK | {"e", "i"}
    points = _points(usages, unknowns)
    is_habit = bool(glued)
    for name in long_names:
        if name in _WORDS or name in moving or name in glued or name in points:
            continue
        factors = _factors(name, moving, fixed)
        if factors and any(a == "e" and b in moving for a, b in pairwise(factors)) or _has_lost_power(name, places):
            raise parse_error(
                f"{name} is ambiguous: write ^ for a power, * for a product, _ for an index", text, places[name]
            )
        if factors and (factors[-1] != "e" or f"{name}^" in text.replace("**", "^") or not text.isascii()):
            glued[name] = factors
        elif tail := next((end for end in moving if name.endswith(end) and _is_factor(name[: -len(end)])), None):
            head = name[: -len(tail)]
            if tail not in unknowns or not (is_habit or name in called):
                product = f"{head}*{tail} for a product" if len(head) < 4 or head in _WORDS else "brackets and *"
                message = f"{name} is ambiguous: write {product}, or {head}_{tail} for one name"
                raise parse_error(message, text, places[name])
            glued[name] = [head, tail]
        elif reading := _other_reading(name, usages, moving):
            message = f"{name} is ambiguous: write {reading}, or put _ into it for one name"
            raise parse_error(message, text, places[name])
    return glued


def _other_reading(name: str, usages: list[Usage], moving: set[str]) -> str | None:
    """Return what `Bcos(x)`, `sqrt2`, `Ae^x` or the `ikx` of `exp(ikx)` is more likely to mean than a new name."""
    for function in sorted(_FUNCTIONS, key=len):
        head, tail = name.removesuffix(function), name.removeprefix(function)
        if head != name and len(head.rstrip("0123456789")) == 1 and any(name in usage.called for usage in usages):
            return f"{head}*{function}(...) for a product"
        if tail != name and tail.isdigit():
            return f"{function}({tail})"
    if name[:-1] in SYNONYMS and SYNONYMS[name[:-1]] in ELEMENTARY and name[-1] in moving:
        return f"{name[:-1]}({name[-1]})"
    if not name.endswith(("e", *moving)):
        return None
    for part in (part for usage in usages if name in usage.symbols for part in walk(usage.clause)):
        if isinstance(part, Pow) and part.base == Symbol(name) and name[-1] == "e" and _is_factor(name[:-1]):
            if not moving.isdisjoint(_names(part.exponent)):
                return f"{name[:-1]}*e^(...) for a product"
        is_exponential = isinstance(part, Pow) and part.base == Symbol("e")
        if (is_exponential or (isinstance(part, Call) and part.name in ADDITION_THEOREMS)) and len(name) < 6:
            if name[-1] in moving and name in (names := _names(part)) and moving.isdisjoint(names):
                return "* between the factors of a product"
    return None


def _names(node: Node) -> set[str]:
    return {part.name for part in walk(node) if isinstance(part, (Symbol, Call))}


def _is_factor(name: str) -> bool:
    return len(name.rstrip("0123456789")) == 1 or name in _WORDS or name.startswith(("sin", "cos", "exp", "log"))


def _has_lost_power(name: str, names: Container[str]) -> bool:
    """Return whether `name` looks like x² out of a PDF file or like the ×10 of 2x10^3, and not like one of x1, x2."""
    return name[0] == "x" and name[1:] in (*"23456789", "10") and "x1" not in names


def _points(usages: list[Usage], unknowns: list[str]) -> set[str]:
    """Return the names that are ordered, defined or given to an unknown as its point, and so are single names."""
    points = {name for usage in usages if not usage.is_equality for name in usage.symbols}
    for usage in usages:
        points |= {a.name for name, _, (*at,), _ in usage.applied for a in at if name in unknowns and type(a) is Symbol}
        if isinstance(side := usage.clause.sides[0], Symbol) and not any(map(usage.mentions, unknowns)):
            points.add(side.name)
    return points


def _glued_unknowns(usages: list[Usage], unknowns: list[str], called: list[str]) -> dict[str, list[str]]:
    """Split `EIu''` into EI and u where u is a function too, and the equations are too few for both."""
    functions = union((unknowns, called))
    ends = {name: end for name in unknowns for end in functions if name != end and name.endswith(end)}
    ends = {name: end for name, end in ends.items() if end not in ends and name[: -len(end)].isalnum()}
    if not ends:
        return {}
    equations = sum(
        any(name in usage.bare for name in unknowns) or any(name in usage.symbols for name in ("x", "t"))
        for usage in usages
        if usage.is_equality
    )
    if len({*unknowns, *ends.values()}) <= equations:
        return {}
    heads = {name: name[: -len(end)] for name, end in ends.items()}
    return {name: [*(_factors(heads[name], {"x", "t"}, set()) or [heads[name]]), end] for name, end in ends.items()}


def _factors(name: str, moving: Container[str], fixed: Container[str], depth: int = 0) -> list[str] | None:
    """Write `name` as known names that end in the variable, an unknown, a function or e; None if there is no way."""
    if name in moving or (depth and (name in _FUNCTIONS or name == "e")):
        return [SYNONYMS.get(name, name)]
    for size in range(len(name) - 1, 0, -1):
        head = name[:size]
        if head in moving or head in fixed or head in _FUNCTIONS:
            if rest := _factors(name[size:], moving, fixed, depth + 1):
                return [SYNONYMS.get(head, head), *rest]
        elif head[:3] in ("sin", "cos") and (stem := head.rstrip("0123456789")) in _FUNCTIONS:
            if rest := _factors(name[size:], moving, fixed, depth + 1):
                return [stem, head[len(stem) :], *rest]
    return None


def split_tokens(tokens: list[Token], glued: dict[str, list[str]], text: str) -> list[Token]:
    """Return the tokens with each glued name replaced by its factors."""
    split: list[Token] = []
    for kind, name, place, spaced in tokens:
        if kind != "name" or name not in glued:
            split.append((kind, name, place, spaced))
            continue
        if split and split[-1][0] in POWERS and glued[name][1] not in ELEMENTARY:
            raise parse_error(f"the exponent {name} is ambiguous: put it in brackets", text, place)
        for factor in glued[name]:
            split.append(
                ("number", mpq(factor), place, spaced) if factor.isdigit() else ("name", factor, place, spaced)
            )
            place, spaced = place + len(factor), False
    return split


def plain_names(usages: list[Usage], unknowns: list[str], variable: str, text: str) -> set[str]:
    """Return the names before a bracket that are factors and no functions, as x in `x(1 - x)`."""
    plain = set()
    for usage in usages:
        for name, order, arguments, place in usage.applied:
            if name in unknowns or order or len(arguments) != 1 or place < 0:
                continue
            (argument,) = arguments
            if name != variable and (argument == Symbol(variable) or _is_defined_function(name, usages)):
                continue
            if name != variable and (isinstance(argument, Number) or _is_value(name, argument, usages, variable)):
                continue
            inside = _names(argument)
            if (
                name == variable
                or (name != "f" and any(name in other.symbols for other in usages))
                or (isinstance(argument, Add) and not inside.isdisjoint((*unknowns, "heaviside")))
                or (isinstance(argument, Add) and text[text.find("(", place) - 1] == " ")
            ):
                plain.add(name)
    return plain


def _is_value(name: str, argument: Node, usages: list[Usage], variable: str) -> bool:
    """Return whether this looks like `p(L)` after `p = 1 + x`, which means a value and no product."""
    varies = any(usage.clause.sides[0] == Symbol(name) and variable in usage.symbols for usage in usages)
    return varies and Symbol(variable) not in walk(argument)


def _is_defined_function(name: str, usages: list[Usage]) -> bool:
    return any(isinstance(side := usage.clause.sides[0], Call) and side.name == name for usage in usages)


def check_products(usages: list[Usage], unknowns: list[str], variable: str, text: str) -> None:
    """Refuse a product without a sign that has a second reading, which would give an answer to another problem."""
    for usage in usages:
        if "/" in text:
            _check_divisors(usage, {variable, "e", *unknowns}, text)
        for name, _, arguments, place in usage.applied:
            if name in unknowns and name in usage.bare and place >= 0 and [*map(type, arguments)] == [Add]:
                is_point = any(arguments == at for u in usages if u is not usage for _, _, at, _ in u.applied)
                if not is_point and Symbol(variable) not in walk(arguments[0]):
                    advice = f"write * for a product, or {name}({variable}) for {name} beside a value at this point"
                    raise parse_error(f"{name}(...) is ambiguous here: {advice}", text, place)


def _check_divisors(usage: Usage, moving: set[str], text: str) -> None:
    """Refuse `q/E I` and `pi x/2 L`. In `1/2 k`, `k/m x` and `c/m u` the last name is plainly a factor."""
    for product in (part for part in walk(usage.clause) if isinstance(part, Mul)):
        for left, right in pairwise(product.factors):
            if isinstance(left, Div) and not all(isinstance(part, Number) for part in left.children()):
                name: Node = right.base if isinstance(right, Pow) else right
                if isinstance(name, Symbol) and name.name in usage.symbols and name.name not in (*moving, "f"):
                    if name.place > 0 and text[: name.place].rstrip()[-1].isalnum():
                        raise parse_error("a/b c is ambiguous: write a/(b*c) or (a/b)*c", text, name.place)
