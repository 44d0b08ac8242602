"""The gazetteer, geocoding and shapes."""
