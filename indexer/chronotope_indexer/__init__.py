"""Loads files and harvests into a store."""
