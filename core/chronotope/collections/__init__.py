"""The collection profile, extents and time-dependent values."""
