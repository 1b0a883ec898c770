"""Engineering calculations that can be checked line by line."""
