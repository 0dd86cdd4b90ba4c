"""The ways in: problems as text or as SymPy equations, and the command line."""
