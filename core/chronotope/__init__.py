"""Chronotope's library."""
