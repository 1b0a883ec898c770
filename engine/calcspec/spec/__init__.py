"""YAML and tables to a validated, frozen method or case."""
