"""The period model, the directory, and resolving names."""
