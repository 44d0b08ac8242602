"""The engine at scale: Elasticsearch 8 or 9, or OpenSearch."""
