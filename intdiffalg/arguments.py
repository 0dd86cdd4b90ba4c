"""Checks on the arguments that users pass."""

from __future__ import annotations

from typing import Any

from intdiffalg.expressions.names import CONSTANTS


def is_natural(value: Any) -> bool:
    """Return whether a value is an integer of any library, and not negative."""
    return hasattr(value, "__index__") and int(value) >= 0


def is_variable_name(name: Any) -> bool:
    """Return whether a value can name a variable, a parameter or an unknown."""
    return isinstance(name, str) and name.isidentifier() and name not in CONSTANTS
