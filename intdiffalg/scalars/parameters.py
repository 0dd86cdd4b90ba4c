"""The parameters of elements of any parent."""

from __future__ import annotations

from collections.abc import Iterable
from typing import Any

from intdiffalg.errors import InputError


def parameters_of(*values: Any) -> tuple[str, ...]:
    """Return the sorted names of the parameters in some values. A value of a kind that has none adds none."""
    return tuple(sorted({name for value in values if hasattr(value, "parameters") for name in value.parameters()}))


def check_unambiguous(scalars: Iterable[Any], parent: Any) -> None:
    """Refuse to write scalars with a parameter that would read as a generator of ``parent``."""
    for name in parameters_of(*scalars):
        if parent._value_of_name_(name) is not None:
            raise InputError(f"the parameter {name} is named like a generator of {parent}: rename one of them")
