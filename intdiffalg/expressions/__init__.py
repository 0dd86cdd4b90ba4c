"""Syntax trees: the one form through which text and SymPy come in, and text, LaTeX and SymPy go out."""
