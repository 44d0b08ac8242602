"""The builder of the bundled gazetteer."""
