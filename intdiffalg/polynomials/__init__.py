"""Differential, integro and integro-differential polynomials over an algebra of functions."""
