"""The words that stand to the right of a coefficient in the normal form of an operator."""

from __future__ import annotations

from typing import Any, NamedTuple

BASE = "base"
"""The character of the algebra's own evaluation, which exists also where the algebra has no points."""
INTEGRAL = -1


class Word(NamedTuple):
    """``D^order``, or ``A*weight`` if the order is ``INTEGRAL``, behind an optional character.

    The character is None, ``BASE``, or a point other than the base point. The weight is a key (see ``weights``).
    """

    character: Any
    order: int
    weight: Any = None


Terms = dict[Word, Any]
IDENTITY = Word(None, 0)


def accumulate(terms: dict[Any, Any], key: Any, coefficient: Any) -> None:
    known = terms.get(key)
    terms[key] = coefficient if known is None else known + coefficient


def value_at(f: Any, character: Any) -> Any:
    """Return the scalar that a character takes on a function."""
    return f.evaluation().constant_value() if character is BASE else f(character)
