"""Linear systems, and equations that hold integrals or point values of the unknown."""
