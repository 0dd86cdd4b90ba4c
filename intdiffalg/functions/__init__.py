"""Integro-differential algebras of functions."""
