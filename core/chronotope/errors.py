"""The one exception root. Each front end maps these to its own codes."""


class ChronotopeError(Exception):
    """A failure whose message is written for the user."""


class InputError(ChronotopeError):
    """A file, record or response could not be read."""


class LimitError(InputError):
    """Input is past a stated limit of size, nesting or rate."""


class ParameterError(ChronotopeError):
    """A request cannot be run because of the named parameter."""

    def __init__(self, parameter: str, cause: str) -> None:
        super().__init__(f"{parameter}: {cause}")
        self.parameter = parameter
        self.cause = cause


class NotFoundError(ChronotopeError):
    """Nothing has the given id."""


class ConflictError(ChronotopeError):
    """A change no longer fits the data that it was written against."""


class SettingsError(ChronotopeError):
    """A setting is unknown or has a value that cannot be used."""


class StoreError(ChronotopeError):
    """The store cannot be opened, read or written."""


class StoreBusyError(StoreError):
    """Another writer holds the store."""


class StoreUnavailableError(StoreError):
    """The engine did not answer, or answered only in part. Trying again may work."""
