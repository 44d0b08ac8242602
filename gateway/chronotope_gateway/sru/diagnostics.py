"""SRU's standard diagnostics."""

from enum import Enum

from chronotope.errors import ChronotopeError


class Code(Enum):
    """A diagnostic's number in the list info:srw/diagnostic/1, and its name there."""

    UNAVAILABLE = 2, "System temporarily unavailable"
    OPERATION = 4, "Unsupported operation"
    VERSION = 5, "Unsupported version"
    PARAMETER_VALUE = 6, "Unsupported parameter value"
    PARAMETER_MISSING = 7, "Mandatory parameter not supplied"
    PARAMETER = 8, "Unsupported parameter"
    SYNTAX = 10, "Query syntax error"
    QUERY_LENGTH = 12, "Too many characters in query"
    PARENTHESES = 13, "Invalid or unsupported use of parentheses"
    CONTEXT_SET = 15, "Unsupported context set"
    INDEX = 16, "Unsupported index"
    RELATION = 19, "Unsupported relation"
    RELATION_MODIFIER = 20, "Unsupported relation modifier"
    MODIFIER_COMBINATION = 21, "Unsupported combination of relation modifiers"
    RELATION_AND_INDEX = 22, "Unsupported combination of relation and index"
    TERM_LENGTH = 23, "Too many characters in term"
    ESCAPE = 26, "Non special character escaped in term"
    EMPTY_TERM = 27, "Empty term unsupported"
    MASKING = 28, "Masking character not supported"
    MASKED_TOO_SHORT = 29, "Masked words too short"
    TOO_MANY_MASKS = 30, "Too many masking characters in term"
    ANCHOR_POSITION = 32, "Anchoring character in unsupported position"
    TERM_FORMAT = 36, "Term in invalid format for index or relation"
    TOO_MANY_BOOLEANS = 38, "Too many boolean operators in query"
    PROXIMITY = 39, "Proximity not supported"
    BOOLEAN_MODIFIER = 46, "Unsupported boolean modifier"
    QUERY_FEATURE = 48, "Query feature unsupported"
    RESULT_SETS = 50, "Result sets not supported"
    PARTIAL_RESULTS = 59, "Result set created with valid partial results available"
    POSITION = 61, "First record position out of range"
    UNKNOWN_SCHEMA = 66, "Unknown schema for retrieval"
    NOT_IN_SCHEMA = 67, "Record not available in this schema"
    PACKING = 71, "Unsupported record packing"
    XPATH = 72, "XPath retrieval unsupported"
    SORT_SEQUENCE = 82, "Unsupported sort sequence"
    TOO_MANY_TO_SORT = 83, "Too many records to sort"
    TOO_MANY_SORT_KEYS = 84, "Too many sort keys to sort"
    SORT_PATH = 88, "Unsupported path for sort"
    SORT_DIRECTION = 90, "Unsupported direction"
    SORT_CASE = 91, "Unsupported case"
    SORT_MISSING = 92, "Unsupported missing value action"
    SORT_TWICE = 96, "Sort spec included both in query and protocol: error"
    SCAN_POSITION = 120, "Response position out of range"
    TOO_MANY_TERMS = 121, "Too many terms requested"
    DATABASE = 235, "Database does not exist"

    @property
    def uri(self) -> str:
        return f"info:srw/diagnostic/1/{self.value[0]}"

    @property
    def title(self) -> str:
        return str(self.value[1])


class Diagnostic(ChronotopeError):
    """`details` is for programs: the index, parameter or limit at fault. `advice` is for people."""

    def __init__(self, code: Code, details: object = "", advice: str = "") -> None:
        super().__init__(f"{code.title}: {advice}" if advice else code.title)
        self.code = code
        self.details = str(details)
