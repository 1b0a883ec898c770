"""Numerical solvers that a spec reaches with `use`."""
