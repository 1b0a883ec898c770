"""Reports: a trace becomes one format-neutral document, and the document each format."""
