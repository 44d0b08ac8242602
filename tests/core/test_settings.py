import pytest

from chronotope.errors import SettingsError
from chronotope.settings import read_settings


def write(tmp_path, text, encoding="utf-8"):
    path = tmp_path / "chronotope.toml"
    path.write_text(text, encoding)
    return path


def test_the_environment_wins_over_the_file(tmp_path):
    path = write(tmp_path, 'store = "a"\n[repository]\nname = "From file"\nnamespace = "mill.example"\n')
    environ = {
        "CHRONOTOPE_SETTINGS": str(path),
        "CHRONOTOPE_REPOSITORY_NAME": "From environment",
        "CHRONOTOPE_ELASTICSEARCH_SHARDS": "3",
        "CHRONOTOPE_CURATION_CURATOR_TOKENS": "one, two",
    }
    settings = read_settings(environ=environ)
    assert (settings.store, settings.repository.name) == ("a", "From environment")
    assert settings.repository.namespace == "mill.example"
    assert (settings.elasticsearch.shards, settings.curation.curator_tokens) == (3, ("one", "two"))


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16"])
def test_a_file_saved_on_windows_reads_the_same(tmp_path, encoding):
    path = write(tmp_path, '[repository]\r\nname = "Bibliothèque"\r\n', encoding)
    assert read_settings(path, {}).repository.name == "Bibliothèque"


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("[repository]\nnmae = 'x'", "nmae"),
        ("[elasticsearch]\nshards = 0", "elasticsearch.shards"),
        ("[x", "line 1|end"),
    ],
)
def test_a_bad_setting_is_named_with_its_file(tmp_path, text, cause):
    with pytest.raises(SettingsError, match=rf"chronotope\.toml.*({cause})"):
        read_settings(write(tmp_path, text), {})


def test_a_bad_variable_is_named():
    with pytest.raises(SettingsError, match="CHRONOTOPE_OAI_PAGE_SIZE"):
        read_settings(environ={"CHRONOTOPE_OAI_PAGE_SIZE": "many"})


def test_printing_settings_shows_no_secret():
    settings = read_settings(environ={"CHRONOTOPE_ELASTICSEARCH_PASSWORD": "hunter2"})
    assert "hunter2" not in f"{settings} {settings.elasticsearch!r}"
