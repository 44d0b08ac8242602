import json

from chronotope_indexer import load


def test_real_records_load_and_most_of_their_dates_and_places_are_read(corpus, embedded, tmp_path):
    files = [path for folder in ("oai", "mods", "sru", "csv", "solr") for path in (corpus / folder).iterdir()]
    summary = load(embedded, files, dry_run=True, workers=1, report=tmp_path / "report.json")
    report = json.loads((tmp_path / "report.json").read_text())
    assert summary.failures == []
    assert not [each for each in report["skipped"] if "could not be read" in each["cause"]]
    assert report["dates"]["understood"] > 0.95 * report["dates"]["values"] > 0
    assert report["places"]["understood"] > 0.85 * report["places"]["values"] > 0
