"""The errors of OAI-PMH."""

from typing import Literal

from chronotope.errors import ChronotopeError

# noSetHierarchy is missing because a repository always has its three sets.
Code = Literal[
    "badArgument",
    "badResumptionToken",
    "badVerb",
    "cannotDisseminateFormat",
    "idDoesNotExist",
    "noMetadataFormats",
    "noRecordsMatch",
]


class ProtocolError(ChronotopeError):
    def __init__(self, code: Code, message: str) -> None:
        super().__init__(message)
        self.code = code
