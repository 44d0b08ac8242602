"""SRU's SOAP binding, which YAZ uses unless it is told otherwise."""

from msgspec import Struct

from chronotope.errors import InputError
from chronotope.formats.markup import escape
from chronotope_gateway.exchange import Pairs

SOAP_1_1 = "http://schemas.xmlsoap.org/soap/envelope/"
SOAP_1_2 = "http://www.w3.org/2003/05/soap-envelope"
_SOAP_DRAFT = "http://www.w3.org/2001/06/soap-envelope"

_RENAMED = {"pQuery": "x-pquery", "pScanClause": "x-pScanClause"}


class Envelope(Struct, frozen=True):
    namespace: str = SOAP_1_1

    @property
    def content_type(self) -> str:
        return "application/soap+xml" if self.namespace == SOAP_1_2 else "text/xml"

    def around(self, body: bytes) -> bytes:
        start = f'<soap:Envelope xmlns:soap="{self.namespace}"><soap:Body>'
        return b"".join([start.encode(), body, b"</soap:Body></soap:Envelope>"])


def is_soap(content_type: str, body: bytes) -> bool:
    """Clients mislabel both kinds of body, so the label counts only where the body does not show its kind."""
    start = body.removeprefix(b"\xef\xbb\xbf").lstrip()[:1]
    return start == b"<" or (bool(start) and not start.isalpha() and "xml" in content_type)


def read_envelope(body: bytes) -> tuple[Envelope, Pairs]:
    """A request's parameters, as a form would give them."""
    from chronotope.formats.xmltree import local_name, namespace, parse_xml

    root = parse_xml(body)
    if local_name(root) != "Envelope" or namespace(root) not in (SOAP_1_1, SOAP_1_2, _SOAP_DRAFT):
        raise InputError("the body is not a SOAP envelope")
    if (request := root.find("{*}Body/*")) is None:
        raise InputError("the SOAP body is empty")
    pairs = [("operation", local_name(request).removesuffix("Request"))]
    pairs += [(_RENAMED.get(local_name(each), local_name(each)), each.text or "") for each in request]
    if "oasis-open.org" in namespace(request) and "version" not in dict(pairs):
        pairs.append(("version", "2.0"))
    return Envelope(namespace(root)), pairs


def fault(cause: str) -> bytes:
    """For a body in which no SRU request can be found."""
    reason = f"<faultcode>soap:Client</faultcode><faultstring>{escape(cause)}</faultstring>"
    return Envelope().around(f"<soap:Fault>{reason}</soap:Fault>".encode())
