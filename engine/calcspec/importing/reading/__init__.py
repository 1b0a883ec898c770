"""This package reads the cells of a workbook, and the labels that a reader would give them."""
