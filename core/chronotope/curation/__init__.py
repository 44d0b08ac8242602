"""Changing periods by JSON Patch, with a curator who reads what each patch would do and decides on it."""
