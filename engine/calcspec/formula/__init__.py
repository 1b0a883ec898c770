"""Formulas: text to syntax tree, tree to dimension, tree to value, tree to sympy."""
