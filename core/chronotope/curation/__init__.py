"""Curation as PeriodO does it: a JSON Patch is proposed, reviewed as a difference, then accepted or rejected."""
