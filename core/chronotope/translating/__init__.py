"""A search in another catalog's terms: its indexes, and its query language."""
