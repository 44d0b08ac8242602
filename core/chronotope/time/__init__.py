"""Spans of time, and reading and writing dates."""
