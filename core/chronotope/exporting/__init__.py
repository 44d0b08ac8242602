"""Exports: every period, or every hit of a search, in a format that other programs read."""
