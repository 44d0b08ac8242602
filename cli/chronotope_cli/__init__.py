"""The `chronotope` command."""
