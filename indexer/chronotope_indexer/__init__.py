"""Loading files and harvests into a store, deleting from it and rebuilding it."""

from chronotope_indexer.deleting import delete
from chronotope_indexer.harvesting.harvest import harvest
from chronotope_indexer.loading import load
from chronotope_indexer.reindexing import reindex
from chronotope_indexer.report import Problem, Summary

__all__ = ["Problem", "Summary", "delete", "harvest", "load", "reindex"]
