__version__ = "0.4.0"

FORMAT = 1
"""This is the version of the spec, case and record formats."""
