import pytest
from hypothesis import given
from hypothesis import strategies as st
from lxml import etree

from chronotope.errors import StoreUnavailableError
from chronotope.settings import Repository
from chronotope_gateway.app import create_app
from chronotope_gateway.sru import add_database
from chronotope_gateway.sru.database import Listing, Profile, Result
from tests.support.protocols import validated

MARCXML = "info:srw/schema/1/marcxml-v1.1"
VERSIONS = ["1.1", "1.2", "2.0"]


def texts(root, name):
    return [each.text for each in root.iter(f"{{*}}{name}")]


@pytest.mark.parametrize("version", VERSIONS)
def test_records_are_marcxml_by_default_and_carry_the_uri_of_their_schema(sru, version):
    root = sru.ask(version=version, query="dc.title=tudor")
    assert root.findtext("{*}version") == version
    assert texts(root, "recordSchema") == [MARCXML, MARCXML]
    assert len(root.findall(".//{*}recordData/{http://www.loc.gov/MARC21/slim}record")) == 2


@pytest.mark.parametrize("name", ["marcxml", "usmarc", "marc", "MARC21-xml", MARCXML])
def test_a_marc_record_is_served_as_it_was_loaded(sru, name):
    root = sru.ask(query="rec.id=kent", recordSchema=name)
    assert root.findtext(".//{*}datafield[@tag='999']/{*}subfield") == "Shelf 4 & 5"


@pytest.mark.parametrize("version", VERSIONS)
@pytest.mark.parametrize(("schema", "tag"), [("marcxml", "record"), ("dc", "dc"), ("oai_dc", "dc"), ("mods", "mods")])
def test_every_item_is_valid_in_every_schema_whatever_its_text(sru, version, schema, tag):
    for path, count in (("", 8), ("/periods", 2)):
        root = sru.ask(path, version=version, query="cql.allRecords=1", recordSchema=schema)
        assert len(root.findall(f".//{{*}}recordData/{{*}}{tag}")) == count
    assert "& <book>" in "".join(sru.ask(query="rec.id=odd", recordSchema=schema).itertext())


def test_periods_come_as_tpd_and_as_authority_records(sru):
    assert "Woolpack Years" in "".join(
        sru.ask("/periods", query="woolpack", recordSchema="tpd").find(".//{*}recordData").itertext()
    )
    assert sru.ask("/periods", query="woolpack").findtext(".//{*}leader")[6] == "z"


def test_a_record_that_a_schema_cannot_hold_gives_way_to_a_diagnostic(sru):
    root = sru.ask(query='rec.id any "mill rome" sortBy title', recordSchema="ead")
    assert texts(root, "recordSchema") == ["info:srw/schema/1/ead-2002", "info:srw/schema/1/diagnostics-v1.1"]
    assert texts(root, "uri") == ["info:srw/diagnostic/1/67"]


def test_pages_follow_one_another_to_the_end(sru):
    pages = [sru.ask(query="cql.allRecords=1", startRecord=start, maximumRecords=3) for start in (1, 4, 7)]
    assert [page.findtext("{*}nextRecordPosition") for page in pages] == ["4", "7", None]
    assert [int(each) for page in pages for each in texts(page, "recordPosition")] == list(range(1, 9))
    assert len({each.text for page in pages for each in page.iterfind(".//{*}controlfield[@tag='001']")}) == 8


def test_a_count_alone_has_no_records_and_no_hits_is_no_error(sru):
    assert [each.text for each in sru.ask(query="dc.title=tudor", maximumRecords=0)] == ["1.2", "2"]
    assert [each.text for each in sru.ask(query="dc.title=absent")] == ["1.2", "0"]


@pytest.mark.parametrize("start", [3, 900_000, 10**30])
def test_a_start_past_the_end_is_refused_with_the_count(sru, start):
    root = sru.ask(query="dc.title=tudor", startRecord=start)
    assert (root.findtext("{*}numberOfRecords"), texts(root, "uri")) == ("2", ["info:srw/diagnostic/1/61"])


@pytest.mark.parametrize("asked", [{"recordPacking": "string"}, {"version": "2.0", "recordXMLEscaping": "string"}])
def test_a_record_can_be_packed_as_a_string(sru, asked):
    data = sru.ask(query="rec.id=kent", **asked).find(".//{*}recordData")
    assert len(data) == 0
    assert "Shelf 4 & 5" in texts(etree.fromstring(data.text), "subfield")


@pytest.mark.parametrize("version", VERSIONS)
@pytest.mark.parametrize(
    ("parameters", "diagnostic"),
    [
        ({"operation": "update"}, (4, "update")),
        ({"startRecord": "0"}, (6, "startRecord")),
        ({"startRecord": "one"}, (6, "startRecord")),
        ({"maximumRecords": "-1"}, (6, "maximumRecords")),
        ({"maximumRecords": "1001"}, (6, "maximumRecords")),
        ({"query": ["a", "b"]}, (6, "query")),
        ({"queryType": "sql"}, (6, "queryType")),
        ({"facetLimit": "5:dc.title"}, (6, "facetLimit")),
        ({"query": None}, (7, "query")),
        ({"operation": "scan"}, (7, "scanClause")),
        ({"colour": "red"}, (8, "colour")),
        ({"recordSchema": "non\x01sense"}, (66, "nonsense")),
        ({"recordPacking": "zip"}, (71, "zip")),
        ({"recordXPath": "/a"}, (72, "recordXPath")),
    ],
)
def test_a_bad_parameter_is_named(sru, version, parameters, diagnostic):
    assert sru.refusal(**{"version": version, "query": "tudor"} | parameters) == diagnostic


def test_an_unknown_version_or_database_is_refused(sru):
    assert sru.refusal(version="3.0", query="tudor") == (5, "2.0")
    response = sru.http.get(f"{sru.url}/absent?query=a")
    assert (response.status_code, texts(etree.fromstring(response.content), "details")) == (404, ["absent"])


def test_version_2_needs_neither_version_nor_operation(sru):
    root = sru.ask(version=None, operation=None, query="(why) rome?", queryType="searchTerms")
    assert etree.QName(root).namespace == "http://docs.oasis-open.org/ns/search-ws/sruResponse"
    assert texts(root, "recordIdentifier") == ["test:rome"]


@pytest.mark.parametrize("escaped", ["%C3%A9t%C3%A9", "%E9t%E9"])
def test_a_query_may_be_in_utf_8_or_latin_1(sru, escaped):
    form = f"version=1.2&operation=searchRetrieve&query=dc.title%3D{escaped}"
    for response in (sru.http.get(f"{sru.url}?{form}"), sru.http.post(sru.url, data=form)):
        assert etree.fromstring(response.content).findtext("{*}numberOfRecords") == "1"


def test_a_stylesheet_address_stays_an_address(sru):
    instruction = sru.ask(query="a", stylesheet='/s.xsl?"?><b/>').getprevious()
    assert instruction.text == 'type="text/xsl" href="/s.xsl?&quot;?&gt;&lt;b/&gt;"'


def test_soap_1_2_is_answered_in_kind(sru):
    soap = "http://www.w3.org/2003/05/soap-envelope"
    request = (
        '<searchRetrieveRequest xmlns="http://www.loc.gov/zing/srw/"><query>title=rome</query></searchRetrieveRequest>'
    )
    response = sru.http.post(sru.url, data=f'<e:Envelope xmlns:e="{soap}"><e:Body>{request}</e:Body></e:Envelope>')
    assert response.headers["Content-Type"].startswith("application/soap+xml")
    assert (
        validated(etree.fromstring(response.content).find(f"{{{soap}}}Body")[0]).findtext("{*}numberOfRecords") == "1"
    )


@pytest.mark.parametrize(
    "body", ["<a><b></a>", "<a/>", '<Envelope xmlns="http://schemas.xmlsoap.org/soap/envelope/"/>']
)
def test_a_body_that_is_no_request_gets_a_soap_fault(sru, body):
    response = sru.http.post(sru.url, data=body, headers={"Content-Type": "text/xml"})
    assert (response.status_code, texts(etree.fromstring(response.content), "faultcode")) == (400, ["soap:Client"])


def test_a_body_past_the_limit_gets_a_diagnostic(sru):
    response = sru.http.post(sru.url, data={"query": "a" * 70_000})
    assert texts(validated(etree.fromstring(response.content)), "uri") == ["info:srw/diagnostic/1/12"]


@pytest.mark.parametrize("path", ["", "/periods"])
@pytest.mark.parametrize("version", [*VERSIONS, None])
def test_all_that_explain_lists_can_be_used(sru, path, version):
    root = sru.ask(path, version=version, operation=version and "explain")
    assert root.findtext(".//{*}serverInfo/{*}database") == f"sru{path}"
    assert {"marcxml", "dc", "mods"} <= {each.get("name") for each in root.iter("{*}schema")}
    for schema in root.iter("{*}schema") if version is None else ():
        assert sru.ask(path, query="a", recordSchema=schema.get("identifier")).find("{*}diagnostics") is None
    for index in root.iter("{*}index") if version is None else ():
        for name in (f"{each.get('set')}.{each.text}" for each in index.iter("{*}name")):
            clause = f'{name}="{"1 2 3 4" if "bbox" in name else 1900}"'
            assert sru.ask(path, query=clause).find("{*}diagnostics") is None
        scanned = sru.ask(path, operation="scan", scanClause=clause).find("{*}diagnostics") is None
        sorts = sru.ask(path, query=f"dc.type=a sortBy {name}").find("{*}diagnostics") is None
        assert (scanned, sorts) == (index.get("scan") == "true", index.get("sort") == "true")


@pytest.mark.parametrize("host", ["a:b:c", "[", "a:99999", ":", "a b"])
def test_explain_survives_a_bad_host_header(sru, host):
    response = sru.http.get(sru.url, headers={"Host": host})
    assert validated(etree.fromstring(response.content)).tag.endswith("explainResponse")


async def test_explain_gives_the_public_address(gateway, embedded):
    client = await gateway(embedded, repository=Repository("Mill & Co", public_url="https://example.org/find/"))
    root = etree.fromstring(await (await client.get("/sru")).read())
    assert [each.text for each in root.find(".//{*}serverInfo")] == ["example.org", "443", "find/sru"]
    assert root.findtext(".//{*}databaseInfo/{*}title").startswith("Mill & Co")


@pytest.mark.parametrize("version", ["1.2", "2.0"])
@pytest.mark.parametrize(
    ("clause", "position", "terms"),
    [
        ("dc.subject=Gardens", 1, ["gardens", "kent england"]),
        ("dc.subject=gardens", 0, ["kent england", "women history"]),
        ("dc.subject=gardens", 2, ["dwellings england", "gardens"]),
        ("dc.subject=kent", 3, ["dwellings england", "gardens"]),
        ("dc.subject=h", 0, ["kent england", "women history"]),
        ('dc.subject=""', 1, ["dwellings england", "gardens"]),
        ("dc.subject=zebra", 1, []),
        ("dc.creator=m", 1, ["marlowe julia"]),
    ],
)
def test_a_scan_lists_headings_around_its_term(sru, version, clause, position, terms):
    root = sru.ask(version=version, operation="scan", scanClause=clause, responsePosition=position, maximumTerms=2)
    assert texts(root, "value") == terms


def test_a_scan_counts_records_and_marks_the_ends_of_the_index(sru):
    root = sru.ask(operation="scan", scanClause="dc.subject=a")
    assert texts(root, "numberOfRecords") == ["1", "2", "1", "1"]
    assert texts(root, "whereInList") == ["first", "inner", "inner", "last"]
    assert texts(sru.ask(operation="scan", scanClause="dc.subject=g", maximumTerms=1), "whereInList") == ["inner"]


@pytest.mark.parametrize(
    ("parameters", "number"),
    [
        ({"scanClause": "a and b"}, 10),
        ({"scanClause": "dc.date=1"}, 16),
        ({"responsePosition": 22}, 120),
        ({"maximumTerms": 1001}, 121),
    ],
)
def test_a_scan_that_cannot_be_run_is_refused(sru, parameters, number):
    assert sru.refusal(**{"operation": "scan", "scanClause": "a"} | parameters)[0] == number


def test_each_facet_term_has_a_query_that_finds_what_it_counts(sru):
    root = sru.ask(version="2.0", query="cql.allRecords=1", maximumRecords=0, facetLimit="3")
    assert {"dc.subject", "dc.creator", "dc.date", "tpd.about", "tpd.place"} <= set(texts(root, "index"))
    for term in root.iterfind("{*}facetedResults/{*}facet/{*}terms/{*}term"):
        assert len(sru.found(term.findtext("{*}query"))) == int(term.findtext("{*}count"))


@pytest.mark.parametrize(
    ("parameters", "terms"),
    [
        ({"facetLimit": "1:dc.subject"}, ["Gardens"]),
        ({"facetLimit": "2:subject", "facetSort": "alphanumeric"}, ["Dwellings", "Gardens"]),
        ({"facetLimit": "2:dc.subject", "facetStart": "2"}, ["Dwellings", "Kent (England)"]),
        ({"facetLimit": "0,-1:dc.language"}, ["eng", "fre"]),
    ],
)
def test_facets_can_be_chosen_sorted_and_paged(sru, parameters, terms):
    assert texts(sru.ask(version="2.0", query="cql.allRecords=1", **parameters), "actualTerm") == terms


class Failing:
    profile = Profile("failing", "Failing", "", (Listing("Title", ("dc.title",)),))

    async def search(self, search):
        if search.statement.node.term == "down":
            raise StoreUnavailableError("no answer from a private address")
        return Result(41)


async def test_another_database_can_be_added_and_its_outage_is_a_diagnostic(aiohttp_client, embedded):
    app = create_app(embedded.settings)
    add_database(app, Failing())
    client = await aiohttp_client(app)
    assert b">41<" in await (await client.get("/sru/failing?query=up")).read()
    response = await client.get("/sru/failing?query=down")
    assert (response.status, texts(etree.fromstring(await response.read()), "uri")) == (
        503,
        ["info:srw/diagnostic/1/2"],
    )
    assert "private" not in await response.text()


def soup(*pieces):
    return st.lists(st.sampled_from(pieces) | st.text(max_size=4), max_size=8)


TERMS = soup("*", "?", "^", "\\", " ", "tudor", "Woolpack Years", "1900", "-", "/", "9" * 20, "漢", ",", "|").map(
    "".join
)
CLAUSES = st.builds(
    '{} {}{} "{}"'.format,
    st.sampled_from(
        [
            "dc.title",
            "dc.date",
            "dc.coverage",
            "dc.type",
            "bath.isbn",
            "dc.identifier",
            "rec.lastModificationDate",
            "cql.serverChoice",
            "cql.anywhere",
            "tpd.period",
            "tpd.place",
            "tpd.bbox",
        ]
    ),
    st.sampled_from(["=", "=", "=", "==", "<>", "<", "all", "any", "adj", "within"]),
    st.sampled_from(["", "", "", "/unmasked", "/relevant", "/created"]),
    TERMS.map(lambda term: term.replace('"', "")),
)
CQL = st.recursive(
    CLAUSES,
    lambda each: st.builds("({} {} {})".format, each, st.sampled_from(["and", "or", "not"]), each),
    max_leaves=3,
) | soup("(", ")", "=", ">", "/", '"', "and", "sortby", "dc.title", "a").map(" ".join)
PQF = soup("@and", "@attr", "@attr 1=4", "@attr 1=7", "@attr 1=31", "@attr 5=1", "@attr 6=3", "a", '"', "{").map(
    " ".join
)


@given(CQL, st.sampled_from(["", "/periods"]))
def test_any_cql_gets_an_answer_or_a_diagnostic(sru, query, path):
    assert sru.ask(path, query=query, recordSchema="dc").findtext("{*}numberOfRecords").isdigit()


@given(PQF)
def test_any_prefix_query_gets_an_answer_or_a_diagnostic(sru, query):
    assert sru.ask(**{"x-pquery": query}).findtext("{*}numberOfRecords").isdigit()


@given(st.sampled_from(["dc.title", "dc.type"]), TERMS)
def test_any_scan_gets_an_answer_or_a_diagnostic(sru, index, term):
    assert sru.ask(operation="scan", scanClause=f'{index}="{term}"', responsePosition=2).tag.endswith("scanResponse")


def test_a_scan_of_tags_may_start_in_lower_case(sru):
    assert sru.ask(operation="scan", scanClause="tpd.tag=tex").findtext(".//{*}term/{*}value") == "Textiles"
