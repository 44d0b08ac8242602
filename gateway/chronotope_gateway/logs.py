"""Logs as one JSON object a line, on standard error."""

import json
import logging
from datetime import UTC, datetime


class JsonFormatter(logging.Formatter):
    """A record's `fields`, given through `extra`, become keys."""

    def format(self, record: logging.LogRecord) -> str:
        line = {
            "time": datetime.fromtimestamp(record.created, UTC).isoformat(timespec="milliseconds"),
            "level": record.levelname.lower(),
            "pid": record.process,
            "message": record.getMessage(),
            **getattr(record, "fields", {}),
        }
        if record.exc_info:
            line["traceback"] = self.formatException(record.exc_info)
        return json.dumps(line, default=str)


def _without_the_client(record: logging.LogRecord) -> bool:
    """aiohttp logs a client's faults as its own, with the client's address and the start of its query."""
    from aiohttp.http import HttpProcessingError

    error = record.exc_info[1] if record.exc_info else None
    if error is None:
        return True
    record.msg, record.args = "a request failed", ()
    if isinstance(error, HttpProcessingError) or isinstance(error.__cause__, HttpProcessingError):
        record.msg, record.exc_info = "a request was not valid HTTP", None
        record.levelname, record.fields = "WARNING", {"cause": type(error).__name__}
    return not isinstance(error, ConnectionError)  # the request's own line says that its client left


def log_as_json() -> None:
    handler = logging.StreamHandler()
    handler.setFormatter(JsonFormatter())
    logging.basicConfig(level=logging.WARNING, handlers=[handler], force=True)
    logging.getLogger("chronotope").setLevel(logging.INFO)
    logging.getLogger("aiohttp.server").addFilter(_without_the_client)
    logging.captureWarnings(True)
