import asyncio
import io
import logging

import pytest
from lxml import etree

from chronotope.curation.operations import MAX_PATCH_BYTES
from chronotope.settings import Curation
from tests.support.periods import KILN, dataset, end, load_as

TOKENS = Curation(proposer_tokens=("may-propose",), curator_tokens=("other", "may-decide"))
PROPOSER, CURATOR = ({"Authorization": f"Bearer may-{verb}"} for verb in ("propose", "decide"))
PATCH = [
    {"op": "replace", "path": f"{KILN}/stop", "value": end("-0999")},
    {"op": "remove", "path": "/authorities/p0zz3cc"},
]


async def test_a_patch_goes_from_proposer_to_curator_to_every_gateway_and_harvester(store, gateway, tmp_path, caplog):
    caplog.set_level(logging.DEBUG, "chronotope")
    load_as(store, tmp_path / "survey.json", dataset())
    one, other = await gateway(store, curation=TOKENS), await gateway(store, curation=TOKENS)
    proposed = await one.post("/api/patches?by=Survey+Office&message=Misprint", json=PATCH, headers=PROPOSER)
    assert (proposed.status, proposed.headers["Location"][-14:]) == (201, "/api/patches/1")
    shown = await (await other.get("/api/patches/1")).json()
    assert (shown["proposed_by"], shown["message"]) == ("Survey Office (proposer token 1)", "Misprint")
    assert shown["operations"] == PATCH and "+ stop: -0999" in shown["diff"]
    answers = await asyncio.gather(*(each.post("/api/patches/1/accept", headers=CURATOR) for each in (one, other)))
    assert sorted(each.status for each in answers) == [200, 409]
    listed = await (await one.get("/api/patches?status=accepted&period=periodo:p0zz2bbk7n2")).json()
    assert [each["decided_by"] for each in listed["patches"]] == ["curator token 2"]
    for client in (one, other):
        assert (await (await client.get("/api/expand?q=Kiln+Phase")).json())["periods"][0]["end_year"] == -999
    harvest = etree.fromstring(await (await other.get("/oai?verb=ListRecords&metadataPrefix=tpd")).read())
    *_, changed, removed = harvest.iterfind(".//{*}record")
    assert (changed.findtext(".//{*}end/{*}exact"), removed[0].get("status")) == ("-0999", "deleted")
    assert "may-" not in repr([vars(each) for each in caplog.records])


@pytest.mark.parametrize("curation", [Curation(), Curation(curator_tokens=("",))], ids=["none", "empty"])
async def test_writing_is_off_until_tokens_are_set(embedded, gateway, curation):
    client = await gateway(embedded, curation=curation)
    for path in ("/api/patches", "/api/patches/1/accept", "/api/patches/1/reject"):
        answer = await client.post(path, json=PATCH, headers={"Authorization": "Bearer "})
        assert (answer.status, "Writing is off" in (await answer.json())["detail"]) == (403, True)


async def test_each_refusal_has_its_status(embedded, gateway, tmp_path):
    load_as(embedded, tmp_path / "survey.json", dataset())
    client = await gateway(embedded, curation=TOKENS)

    async def status(path, headers, **body):
        answer = await client.post(f"/api/patches{path}", headers=headers, **body)
        assert answer.ok or answer.content_type == "application/problem+json"
        return answer.status

    for headers in ({}, {"Authorization": "Bearer may-propos"}, {"Authorization": "Basic may-propose"}):
        assert await status("", headers, json=PATCH) == 401
    assert await status("", PROPOSER, data=b"{") == 400
    assert await status("", PROPOSER, json=[{"op": "remove", "path": "/authorities/none"}]) == 409
    assert await status("", CURATOR, json=PATCH) == 201
    assert await status("/1/accept", PROPOSER) == await status("/1/reject", PROPOSER) == 403
    assert await status("/7/accept", CURATOR) == await status("/x/accept", CURATOR) == 404
    assert await status("/1/reject", CURATOR) == 200
    assert await status("", PROPOSER, data=io.BytesIO(b" " * (MAX_PATCH_BYTES + 1))) == 413
