"""A plan and inputs to a trace."""
