"""A method to its dependency graph, dimensions and rearranged equations."""
