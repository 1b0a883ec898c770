"""This package computes many cases of one method at once.

The single-run engine is run on one *pilot* row whose numbers record what is done to them (`tape`). That gives a
*route*: a straight list of numpy calls, with a guard for each decision that the pilot took (`recording`, `route`).
Rows that fail a guard take another route (`blocks`). Rows that no route can finish, and rows on which a call
signals a fault, go to the single-run engine (`single_rows`), which is the authority and says what is wrong.
"""
