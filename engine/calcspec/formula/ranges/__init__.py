"""This package runs a formula on whole stretches of a continuous range, so that no narrow peak is missed.

`enclosure` is the arithmetic of intervals, `boxes` takes the decisions, `rules` has the built-in functions and
`interpreter` walks the tree. `range_function` puts them together for `extremes`, `breakpoints` and `quadrature`. All
of these import numpy, so `reductions` imports them late. `counted_ranges` does not need numpy.
"""
