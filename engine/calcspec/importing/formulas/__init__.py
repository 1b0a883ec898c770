"""This package parses Excel's formulas, and turns them into terms that our language can express."""
