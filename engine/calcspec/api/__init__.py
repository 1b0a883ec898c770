"""The Python interface, and what the commands share with it."""
