"""Monoids, free modules, monoid algebras, reduction systems, Gröbner bases and quotients."""
