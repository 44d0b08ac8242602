"""Real Elasticsearch and Solr servers on loopback, from Maven Central, for machines without Docker.

Only the standard library is used, so the launchers run before the project is installed.
"""
