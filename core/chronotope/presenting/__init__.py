"""The JSON objects that the API, the command and Python calls all give."""
