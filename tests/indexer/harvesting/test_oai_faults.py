import gzip
import threading

import pytest

from chronotope.changes import notes_on
from chronotope.errors import ParameterError
from chronotope_indexer import delete, harvest
from chronotope_indexer.harvesting import session
from tests.support.finding_aids import aid
from tests.support.repository import entry, error, page, scripted


@pytest.fixture
def server():
    with scripted() as script:
        yield script


@pytest.fixture
def waits(monkeypatch):
    asked = []
    monkeypatch.setattr(session, "sleep", asked.append)
    return asked


@pytest.fixture
def fetch(embedded, server, waits):
    def run(*answers, url=None, **options):
        server.answers, server.lists = list(answers), []
        return harvest(embedded, url or server.url, **{"source": "far"} | options)

    return run


def test_a_repository_of_days_is_sent_a_day_and_its_repeats_are_absorbed(fetch, server):
    server.granularity = "YYYY-MM-DD"
    fetch(page("a1", date="2024-03-05T15:00:00Z"))
    summary = fetch(page("a1", "a2"))
    assert server.lists == [{"metadataPrefix": "oai_dc", "from": "2024-03-05"}]
    assert (summary.unchanged, summary.loaded) == (1, 1)


def test_windows_overlap_so_that_a_record_stamped_before_it_was_visible_is_not_missed(fetch, server):
    fetch(page("a1", token="t", date="2024-03-05T10:02:00Z"), page("a2", date="2024-03-05T13:00:00Z"))
    fetch(error("noRecordsMatch"))
    assert server.lists[0]["from"] == "2024-03-05T09:02:00Z"


def test_the_same_token_with_the_same_records_stops_the_harvest(fetch, server):
    summary = fetch(page("a1", token="t1"))
    assert "same records with the same resumption token" in summary.failures[0]
    assert (summary.loaded, len(server.lists)) == (1, 2)


def test_a_repeated_token_alone_does_not(fetch):
    summary = fetch(page("a1", token="t"), page(token="t"), page(token="t"), page("a2", token="t"), page("a3"))
    assert (summary.loaded, summary.failures) == (3, [])


def test_fresh_tokens_with_nothing_new_stop_it_too(fetch):
    summary = fetch(*(page("a1", token=f"t{number}") for number in range(30)))
    assert "no new records" in summary.failures[0]


def test_a_deletion_leaves_a_tombstone(fetch):
    fetch(page("a1", "a2"))
    assert fetch(page('<record><header status="deleted"><identifier>a1</identifier></header></record>')).deleted == 1


def test_retry_after_is_obeyed_in_seconds_and_as_a_date(fetch, waits):
    dated = {"Retry-After": "Tue, 05 Mar 2024 15:00:40 GMT", "Date": "Tue, 05 Mar 2024 15:00:00 GMT"}
    summary = fetch((503, {"Retry-After": "7"}, ""), (429, dated, ""), (502, {}, ""), page("a1"))
    assert (waits, summary.loaded, summary.warnings) == ([7, 40, 4], 1, 3)


def test_a_wait_past_the_limit_is_refused(fetch, waits):
    assert "86,400 s" in fetch((503, {"Retry-After": "86400"}, "")).failures[0]
    assert waits == []


def test_an_interrupted_harvest_goes_on_from_its_token_and_keeps_its_first_date(fetch, server):
    first = fetch(page("a1", token="t1", date="2024-01-01T12:00:00Z"), (500, {}, ""), retries=1)
    assert (first.loaded, "HTTP 500" in first.failures[0]) == (1, True)
    assert fetch(page("a2")).loaded == 1
    assert server.lists == [{"resumptionToken": "t1"}]
    fetch(page())
    assert server.lists[0]["from"] == "2024-01-01T11:00:00Z"


def test_a_harvest_that_is_stopped_by_the_user_keeps_its_pages(fetch, server):
    def stop(*_):
        raise KeyboardInterrupt

    with pytest.raises(KeyboardInterrupt):
        fetch(page("a1", token="t1"), on_progress=stop)
    assert fetch(page("a1", "a2")).unchanged == 1
    assert server.lists == [{"resumptionToken": "t1"}]


def test_an_expired_token_starts_the_list_again_once(fetch, server):
    fetch(page("a1", token="t1"), limit=1)
    summary = fetch(error("badResumptionToken"), page("a1", token="t2"), page("a2"))
    assert (summary.unchanged, summary.loaded, summary.failures) == (1, 1, [])
    forever = [page("a1", token="t"), error("badResumptionToken")] * 3
    assert "badResumptionToken" in fetch(*forever).failures[0]


def test_a_damaged_record_costs_neither_its_page_nor_the_next(fetch):
    summary = fetch(page("a1", entry("bad", "<b>open"), entry("a2", "Salt & \x0bpepper"), token="t"), page("a3"))
    assert (summary.loaded, summary.skipped, summary.failures) == (3, 1, [])


def test_a_page_that_is_cut_short_is_not_taken_for_the_last(fetch, server):
    assert fetch(page("a1", token="t1"), page("a2", token="t2")[:-60]).failures
    fetch(page("a2"))
    assert server.lists == [{"resumptionToken": "t1"}]


def test_a_broken_connection_is_tried_again(fetch):
    assert fetch((200, {"Content-Length": 9999}, "<OAI"), page("a1")).loaded == 1


def test_an_error_with_an_http_status_is_still_the_protocols(fetch):
    assert fetch((422, {}, error("noRecordsMatch"))).failures == []


def test_a_web_page_is_refused_with_its_cause(fetch):
    assert "not OAI-PMH" in fetch("<html><body>Our OAI-PMH service<br></body></html>").failures[0]


def test_the_richest_format_is_chosen_and_a_wrong_one_is_explained(fetch, server):
    server.formats = {"oai_dc": "http://www.openarchives.org/OAI/2.0/oai_dc/", "m": "http://www.loc.gov/mods/v3"}
    fetch(page("a1"))
    assert server.lists == [{"metadataPrefix": "m"}]
    assert "it offers oai_dc, m" in fetch(error("cannotDisseminateFormat"), format="x").failures[0]


def test_each_set_has_its_own_progress_and_arguments_may_be_in_the_address(fetch, server):
    fetch(page("a1"), set="maps")
    fetch(page("a2"), url=f"{server.url}?verb=ListRecords&set=views&metadataPrefix=qdc")
    assert server.lists == [{"metadataPrefix": "qdc", "set": "views"}]


def test_a_window_is_sent_at_one_granularity_and_is_no_complete_run(fetch, server):
    fetch(page("a1"), since="2020-01-01T10:00:00+02:00", until="2020-12-31")
    assert (server.lists[0]["from"], server.lists[0]["until"]) == ("2020-01-01T08:00:00Z", "2020-12-31T23:59:59Z")
    fetch(page("a1"))
    assert "from" not in server.lists[0]


def test_a_deleted_source_is_fetched_from_its_start(fetch, server, embedded):
    fetch(page("a1"))
    delete(embedded, [], source="far")
    assert fetch(page("a1")).loaded == 1
    assert "from" not in server.lists[0]


def test_replace_deletes_only_after_a_whole_list(fetch):
    fetch(page("a1", "a2"))
    assert fetch(page("a1", token="t"), (404, {}, ""), replace=True).deleted == 0
    assert fetch(page("a1"), replace=True).deleted == 1


def test_a_dry_run_leaves_no_progress(fetch, server):
    assert fetch(page("a1"), dry_run=True).loaded == fetch(page("a1")).loaded == 1
    assert "from" not in server.lists[0]


def test_a_redirect_is_followed_only_on_the_same_server(fetch, server):
    assert fetch((301, {"Location": "/moved"}, ""), page("a1")).loaded == 1
    assert server.lists[0] == server.lists[1]
    assert "more than 5 times" in fetch((302, {"Location": "/again"}, "")).failures[0]
    with scripted() as other:
        assert f"redirects to {other.url}" in fetch((302, {"Location": other.url}, "")).failures[0]
        assert other.requests == []


def test_no_external_entity_is_loaded(fetch, embedded, tmp_path):
    (tmp_path / "private.txt").write_text("unpublished")
    with scripted() as other:
        entities = f'<!ENTITY a SYSTEM "{other.url}"><!ENTITY b SYSTEM "{(tmp_path / "private.txt").as_uri()}">'
        summary = fetch(f'<!DOCTYPE OAI-PMH SYSTEM "{other.url}" [{entities}]>' + page(entry("a1", "Mill &a; &b;")))
        assert (summary.loaded, other.requests) == (1, [])
    with embedded.changing() as changes:
        assert b"unpublished" not in changes.get("far:a1").original.data


def test_an_answer_that_unpacks_past_the_limit_is_refused(fetch, monkeypatch):
    monkeypatch.setattr(session, "MAX_RESPONSE_BYTES", 2**20)
    assert "limit of 1 MB" in fetch((200, {"Content-Encoding": "gzip"}, gzip.compress(b" " * 2**21))).failures[0]


def test_an_answer_that_never_ends_runs_out_of_time(fetch):
    def drip(handler):
        handler.send_response(200)
        handler.end_headers()
        while not threading.Event().wait(0.05):
            handler.wfile.write(b" ")

    assert "within 1 s" in fetch(drip, timeout=1, retries=0).failures[0]


def test_credentials_are_sent_but_never_shown_or_stored(fetch, server, embedded):
    problems = []
    url = server.url.replace("//", "//ada:s3cr%2Ft@") + "?apikey=k3yk3y"
    echo = error("badArgument").replace("Sorry", "bad k3yk3y and s3cr/t")
    summary = fetch(page("a1", token="t"), echo, url=url, source=None, on_problem=problems.append)
    assert server.requests[-1].headers["Authorization"] == "Basic YWRhOnMzY3IvdA=="
    assert server.lists[-1]["apikey"] == "k3yk3y"
    with embedded.changing() as changes:
        (note,) = changes.scan(notes_on("harvest"))
    told = f"{summary} {problems} {note.id} {note.original}"
    assert "badArgument" in told
    assert not any(secret in told for secret in ("s3cr", "k3y", "ada:"))


@pytest.mark.parametrize(
    ("options", "parameter"),
    [
        ({"url": "example.org/oai"}, "url"),
        ({"since": "last week"}, "from"),
        ({"replace": True, "limit": 5}, "replace"),
        ({"replace": True, "set": "maps", "source": None}, "replace"),
        ({"set": "maps", "preset": "vufind"}, "set"),
    ],
)
def test_options_that_cannot_work_are_refused_before_any_request(fetch, server, options, parameter):
    with pytest.raises(ParameterError) as raised:
        fetch(page(), **options)
    assert (raised.value.parameter, server.requests) == (parameter, [])


def test_finding_aids_are_harvested_and_one_that_turns_internal_is_withdrawn(fetch, server, embedded):
    def listed(text):
        return page(f"<record><header><identifier>oai:a:1</identifier></header><metadata>{text}</metadata></record>")

    server.formats = {"oai_dc": "http://www.openarchives.org/OAI/2.0/oai_dc/", "oai_ead": "urn:isbn:1-931666-22-9"}
    problems = []
    fetch(page(), on_problem=problems.append)
    assert [each.cause.endswith("give --format oai_ead") for each in problems] == [True]

    public = aid("<physdesc>4 boxes</physdesc>", '<acqinfo audience="internal"><p>Bequest</p></acqinfo>')
    assert fetch(listed(public), format="oai_ead").loaded == 1
    assert (embedded.overview("mill")["linear_feet"], embedded.search("bequest")["total"]) == (2, 0)
    assert fetch(listed(aid(root='audience="internal"')), format="oai_ead").deleted == 1
    assert embedded.search("mill")["total"] == 0


def test_a_set_that_gives_nothing_at_first_is_reported(fetch):
    problems = []
    for answer in (error("noRecordsMatch"), page("a1"), error("noRecordsMatch")):
        fetch(answer, set="fotos", on_problem=problems.append)
    assert [each.cause for each in problems] == ["the set fotos has no records as oai_dc; check its name"]
