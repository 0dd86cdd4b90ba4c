"""Checks on the arguments that users pass."""

from __future__ import annotations

from collections.abc import Callable, Mapping
from typing import Any

from intdiffalg.errors import CoercionError, InputError
from intdiffalg.expressions.names import CONSTANTS, ELEMENTARY, SYNONYMS
from intdiffalg.expressions.tokens import tokenize


def is_natural(value: Any) -> bool:
    """Return whether a value is an integer of any library, and not negative."""
    return hasattr(value, "__index__") and int(value) >= 0


def is_variable_name(name: Any) -> bool:
    """Return whether a value can name a variable, a parameter or an unknown: text must read it as this name."""
    is_plain = isinstance(name, str) and name.isidentifier() and name.isascii()
    return is_plain and name not in CONSTANTS and name not in ELEMENTARY and name not in SYNONYMS


def named_values(
    given: tuple[Any, ...], named: dict[str, Any], is_letter: Callable[[str], Any] | None = None
) -> dict[str, Any]:
    """Return the arguments of ``subs``, which are keywords, a dict, or one name and its value, by the parser's names.

    A letter of a free algebra may be named like a constant.
    """
    if not given and all(map(is_variable_name, named)):
        return named
    if len(given) > 2 or (len(given) == 1 and not isinstance(given[0], Mapping)):
        raise CoercionError('give values as in subs(k=2), subs({"k": 2}) or subs("k", 2)')
    values: dict[str, Any] = {}
    for key, value in (*(given[0].items() if len(given) == 1 else [given] if given else ()), *named.items()):
        name = str(key) if is_letter and is_letter(str(key)) else parameter_name(key)
        if name in values:
            raise InputError(f"{name} is given two values")
        values[name] = value
    return values


def parameter_name(key: Any) -> str:
    """Return the name that the parser gives to a text such as "λ", or to a symbol."""
    if getattr(key, "is_Symbol", False):
        from intdiffalg.expressions.sympy_reader import SympyReader

        return SympyReader().name(key)
    if is_variable_name(name := str(key)):
        return name
    words = [word for _, word, _, _ in tokenize(name)[:-1]]
    if len(words) != 1 or not is_variable_name(words[0]):
        cause = "is a constant, not a parameter" if name in CONSTANTS else "is not the name of a parameter"
        raise InputError(f"{name} {cause}")
    return str(words[0])
