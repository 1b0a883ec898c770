"""What `render.figures` draws with: matplotlib, through its objects alone."""
