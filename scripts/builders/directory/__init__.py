"""Builds the bundled period directory from LCSH, the geologic time scale and the everyday names."""
