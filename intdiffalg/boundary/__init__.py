"""Boundary problems: their Green's operators and functions, their solutions, and their calculus."""
