"""Solving a square matrix of integro-differential operators, with conditions or without."""
