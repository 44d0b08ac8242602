"""The builders of the bundled data."""
