"""Traces and plans to findings."""
