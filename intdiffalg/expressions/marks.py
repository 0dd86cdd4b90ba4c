"""Marks whose meaning depends on the rest of the problem: `u_xx`, `u^(4)` and `δ(x - a)`."""

from __future__ import annotations

from itertools import pairwise, takewhile

from intdiffalg.expressions.places import parse_error
from intdiffalg.expressions.tokens import Token


def with_delta_as_dirac(tokens: list[Token]) -> list[Token]:
    """Read delta as Dirac's if it always has an argument with x or t in it."""
    for k, token in enumerate(tokens):
        if token[1] == "delta":
            start = k + 1 + (tokens[k + 1][0] == "'")
            inside = takewhile(lambda inner: inner[0] != ")", tokens[start : start + 40])
            if tokens[start][0] != "(" or not any(inner[1] in ("x", "t") for inner in inside):
                return tokens
    return [("name", "dirac", token[2], token[3]) if token[1] == "delta" else token for token in tokens]


def with_subscript_derivatives(tokens: list[Token]) -> list[Token]:
    """Read u_xx as u'' if u is a function, and no derivative is written in another way."""
    if any(kind == "'" or str(name).lower().startswith(("diff", "deriv")) for kind, name, _, _ in tokens):
        return tokens
    functions = {token[1] for token, following in pairwise(tokens) if following[0] in "(["}
    names = {token[1]: token[1].partition("_") for token in tokens if token[0] == "name"}
    marked = {name: (stem, index) for name, (stem, _, index) in names.items() if stem in functions and index}
    if {letter for _, index in marked.values() for letter in index} != {"x"}:
        return tokens
    read: list[Token] = []
    for kind, name, place, spaced in tokens:
        if kind == "name" and name in marked:
            read += (kind, marked[name][0], place, spaced), ("'", len(marked[name][1]), place, False)
        else:
            read.append((kind, name, place, spaced))
    return read


def functions_with_orders(tokens: list[Token]) -> set[str]:
    """Return the names for which `^(4)` is a derivative: those that are used as functions elsewhere."""
    marked, functions = set(), set()
    for k, (kind, name, _, _) in enumerate(tokens):
        if kind == "name":
            following = "".join(token[0][0] if token[0] != "number" else "0" for token in tokens[k + 1 : k + 6])
            if following.startswith(("^(0)", "^{(0)", "^(n)", "^{(n)")):
                marked.add(name)
            is_variable = name in ("x", "t")
            if following.startswith(("'", "(0)", "[0]") if is_variable else ("'", "(", "[", "^(0)(")):
                functions.add(name)
    marked -= {"e", "pi"}
    if marked & functions or any(token[0] == "'" or str(token[1]).startswith(("diff", "D")) for token in tokens):
        return marked & functions
    candidates = marked - {"x", "t"} or marked
    return candidates if len(candidates) == 1 else set()


def check_orders(tokens: list[Token], functions: set[str], conditions: int, text: str) -> None:
    """Refuse a `u^(2)` that may well be a square: beside primes of its order, or of as high an order as is needed."""
    primes: dict[str, set[int]] = {name: set() for name in functions}
    marks = []
    for k, (kind, name, place, _) in enumerate(tokens[:-2]):
        if kind == "name" and name in functions:
            if tokens[k + 1][0] == "'" and not _is_value(tokens, k + 2):
                primes[name].add(tokens[k + 1][1])
            elif [token[0] for token in tokens[k + 1 : k + 4]] == ["^", "(", "number"] and not _is_value(tokens, k + 5):
                marks.append((name, tokens[k + 3][1], place))
    for name, order, place in marks:
        if order in primes[name] or order > max(primes[name], default=order) == conditions:
            message = f"{name}^({order}) is ambiguous here: write primes for a derivative; a power is not linear"
            raise parse_error(message, text, place)


def _is_value(tokens: list[Token], index: int) -> bool:
    return tokens[index][0] in ("(", "[") and tokens[index + 1][1] not in ("x", "t")
