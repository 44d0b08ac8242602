"""The period model, the directory, resolving names, and patches."""
