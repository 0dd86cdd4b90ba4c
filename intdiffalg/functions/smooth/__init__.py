"""The smooth functions, and linear differential equations with such coefficients."""
