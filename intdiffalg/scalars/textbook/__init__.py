"""Exact constants as a textbook writes them."""

from intdiffalg.scalars.textbook.plain import textbook

__all__ = ["textbook"]
