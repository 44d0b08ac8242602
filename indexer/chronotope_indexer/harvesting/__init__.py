"""Harvesting from OAI-PMH repositories and Solr indexes."""
