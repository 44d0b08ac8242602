"""The engine interface and its two implementations."""
