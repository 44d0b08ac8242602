"""The query tree, expansion, ranking and the field catalogue."""
