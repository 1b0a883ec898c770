"""This package finds the labels that a reader would give the cells of a workbook."""
