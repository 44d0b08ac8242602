"""Solr, with a core for each discovery application that Chronotope has a preset for.

The schemas are small ones of our own. They have the applications' field names and the types that matter to a query.
"""

from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from .launch import DEPENDENCY_PLUGIN, build, cached, free_port, scratch_folder, serving, tool

VERSION = "9.10.1"

# Each field's type; a trailing + allows several values, and a name with * is dynamic.
_SUFFIXES = {
    "*_tsi *_tesi": "text",
    "*_tsim *_tesim *_teim *_tim *_t": "text+",
    "*_si *_ssi *_ss *_s": "string",
    "*_ssim *_sim *_ssm *_sm": "string+",
    "*_isi *_ii *_i": "int",
    "*_isim *_iim *_im": "int+",
    "*_dtsi *_dt timestamp": "date",
    "*_bsi *_b": "boolean",
}
FIELDS = {
    "blacklight": {**_SUFFIXES, "format": "string+", "*_srpt": "shape+", "*_bbox": "box"},
    "geoblacklight": {**_SUFFIXES, "*_drsim": "range+", "locn_geometry dcat_bbox dcat_centroid": "shape"},
    "arclight": _SUFFIXES,
    "vufind": {
        "title title_short title_full title_sub description": "text",
        "title_alt author author2 author_corporate topic geographic era genre publisher contents series": "text+",
        "publishDateSort title_sort author_sort record_format edition": "string",
        "publishDate era_facet topic_facet geographic_facet genre_facet author_facet": "string+",
        "format language isbn issn url institution building physical *_str_mv": "string+",
        "*_str": "string",
        "fullrecord": "stored",
        "first_indexed last_indexed *_date": "date",
        "long_lat": "shape+",
    },
}
_ALL_TEXT = {"blacklight": "all_text_timv", "geoblacklight": "text", "arclight": "text", "vufind": "allfields"}

_POM = f"""\
<project>
  <modelVersion>4.0.0</modelVersion>
  <groupId>chronotope</groupId><artifactId>solr</artifactId><version>1</version>
  <dependencies>
    <dependency>
      <groupId>org.apache.solr</groupId><artifactId>solr-test-framework</artifactId><version>{VERSION}</version>
    </dependency>
    <dependency>
      <groupId>org.locationtech.jts</groupId><artifactId>jts-core</artifactId><version>1.19.0</version>
    </dependency>
  </dependencies>
</project>
"""
_SCHEMA = """\
<schema name="{application}" version="1.6">
  <uniqueKey>id</uniqueKey>
  <fieldType name="string" class="solr.StrField" sortMissingLast="true"/>
  <fieldType name="stored" class="solr.StrField" indexed="false"/>
  <fieldType name="boolean" class="solr.BoolField"/>
  <fieldType name="int" class="solr.IntPointField" docValues="true"/>
  <fieldType name="long" class="solr.LongPointField" docValues="true"/>
  <fieldType name="double" class="solr.DoublePointField" docValues="true" stored="false"/>
  <fieldType name="date" class="solr.DatePointField" docValues="true"/>
  <fieldType name="range" class="solr.DateRangeField"/>
  <fieldType name="box" class="solr.BBoxField" numberType="double"/>
  <fieldType name="shape" class="solr.SpatialRecursivePrefixTreeFieldType" spatialContextFactory="JTS"
             distErrPct="0.025" maxDistErr="0.001" distanceUnits="kilometers"/>
  <fieldType name="text" class="solr.TextField" positionIncrementGap="100">
    <analyzer><tokenizer name="standard"/><filter name="lowercase"/><filter name="asciiFolding"/></analyzer>
  </fieldType>
  <field name="id" type="string" required="true"/>
  <field name="_version_" type="long"/>
  <field name="{all_text}" type="text" multiValued="true" stored="false"/>
  {fields}
</schema>
"""
_CONFIG = """\
<config>
  <luceneMatchVersion>LATEST</luceneMatchVersion>
  <schemaFactory class="ClassicIndexSchemaFactory"/>
  <updateHandler class="solr.DirectUpdateHandler2"><updateLog/></updateHandler>
  <requestHandler name="/select" class="solr.SearchHandler">
    <lst name="defaults">
      <str name="defType">{parser}</str><str name="df">{all_text}</str><str name="q.alt">*:*</str>
    </lst>
  </requestHandler>
</config>
"""


def _fetch(folder: Path) -> None:
    (folder / "pom.xml").write_text(_POM)
    build("mvn", "-B", f"{DEPENDENCY_PLUGIN}:copy-dependencies", "-DoutputDirectory=lib", folder=folder)
    source = Path(__file__).resolve().with_name("SolrServer.java")
    build("javac", "--release", "17", "-proc:none", "-cp", "lib/*", "-d", ".", source, folder=folder)


def _declarations(application: str) -> Iterator[str]:
    for names, kind in FIELDS[application].items():
        for name in names.split():
            element = "dynamicField" if "*" in name else "field"
            default = ' default="NOW"' if name == "timestamp" else ""
            several = "true" if kind.endswith("+") else "false"
            yield f'<{element} name="{name}" type="{kind.rstrip("+")}" multiValued="{several}"{default}/>'
            if kind.startswith(("text", "string")):
                yield f'<copyField source="{name}" dest="{_ALL_TEXT[application]}"/>'


def _write_home(home: Path) -> None:
    (home / "solr.xml").write_text("<solr/>")
    for application, all_text in _ALL_TEXT.items():
        conf = home / "configsets" / application / "conf"
        conf.mkdir(parents=True)
        fields = "\n  ".join(_declarations(application))
        (conf / "schema.xml").write_text(_SCHEMA.format(application=application, all_text=all_text, fields=fields))
        # The Blacklight family searches with edismax unless a request names another parser.
        parser = "lucene" if application == "vufind" else "edismax"
        (conf / "solrconfig.xml").write_text(_CONFIG.format(parser=parser, all_text=all_text))
        (home / application).mkdir()
        (home / application / "core.properties").write_text(f"configSet={application}\n")


@contextmanager
def solr() -> Iterator[str]:
    """The URL, ending in /solr, of a new server. Each application has an empty core and a configset of its name."""
    jars = cached(f"solr-{VERSION}", _fetch)
    with scratch_folder("solr") as home:
        _write_home(home)
        port = free_port()
        java = [tool("java"), "-Xmx512m", "-XX:TieredStopAtLevel=1", "-XX:+UseSerialGC", "-cp", f"{jars}:{jars}/lib/*"]
        with serving([*java, "SolrServer", home, str(port)], home, f"http://127.0.0.1:{port}/solr", {}) as server:
            for application in FIELDS:
                server.wait_for(f"/{application}/select?q=*:*")
            yield server.url
