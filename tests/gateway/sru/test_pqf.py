import pytest

from chronotope_gateway.sru.cql import parse_cql
from chronotope_gateway.sru.diagnostics import Code, Diagnostic
from chronotope_gateway.sru.pqf import parse_pqf


@pytest.mark.parametrize(
    ("prefix", "cql"),
    [
        ("tudor", "tudor"),
        ("@attr 1=7 0140449132", "bath.isbn=0140449132"),
        ('@attrset Bib-1 @attr bib-1 1=4 "tudor houses"', 'dc.title="tudor houses"'),
        ("@attr 1=4 @attr 4=6 {tudor houses}", 'dc.title all "tudor houses"'),
        ("@attr 1=4 @attr 4=1 @attr 3=1 tudor", 'dc.title adj "^tudor"'),
        ("@attr 1=4 @attr 6=3 tudor", "dc.title==tudor"),
        ("@attr 1=4 @attr 6=3 @attr 5=1 tud", 'dc.title adj "^tud*"'),
        ("@attr 1=4 @attr 5=1 tud", "dc.title=tud*"),
        ("@attr 1=4 @attr 5=104 wom#n?", "dc.title=wom?n*"),
        ('@attr 1=4 "why?"', 'dc.title="why\\?"'),
        ("@attr 1=31 @attr 2=4 @attr 4=4 1900", "dc.date>=1900"),
        ('@attr 1=tpd.period "Gilded Age"', 'tpd.period="Gilded Age"'),
        ('@attr 1=_ALLRECORDS @attr 2=103 ""', "cql.allRecords=1"),
        ("@attr 1=21 @not @or a b @attr 1=4 c", "(dc.subject=a or dc.subject=b) not dc.title=c"),
        ('@and "@or" \\@not', '"@or" and "@not"'),
    ],
)
def test_a_prefix_query_means_what_its_cql_does(prefix, cql):
    assert parse_pqf(prefix) == parse_cql(cql)


@pytest.mark.parametrize(
    ("query", "code"),
    [
        ("", Code.SYNTAX),
        ("@and a", Code.SYNTAX),
        ("a b", Code.SYNTAX),
        ('"open', Code.SYNTAX),
        ("@attr x=1 a", Code.SYNTAX),
        ("@attr 1=9999 a", Code.INDEX),
        ("@attr 2=100 a", Code.RELATION),
        ("@attr 5=102 a", Code.MASKING),
        ("@attr 7=1 a", Code.QUERY_FEATURE),
        ("@attrset gils a", Code.CONTEXT_SET),
        ("@prox 0 1 1 2 k 2 a b", Code.PROXIMITY),
        ("@set one", Code.RESULT_SETS),
        ("@or " * 101 + "a " * 102, Code.TOO_MANY_BOOLEANS),
    ],
)
def test_what_cannot_be_run_is_refused(query, code):
    with pytest.raises(Diagnostic) as raised:
        parse_pqf(query)
    assert raised.value.code is code
