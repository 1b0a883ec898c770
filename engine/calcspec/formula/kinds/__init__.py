"""This package follows what numbers stand for through a formula, and finds the places where one kind is taken for another.

The checker calls `inference.Kinds`. Each family has its rules in a module: `ratios`, `angles`, `cycles`
and `temperatures`. A formula that can be right keeps its value and gets a doubt, which gives both readings.
"""
