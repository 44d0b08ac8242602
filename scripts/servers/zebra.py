"""Zebra (Debian's idzebra-2.0) as an ordinary MARC catalog, answering SRU and Z39.50 on one loopback port.

It is set up as Zebra's manual advises for MARC: the DOM filter, records stored as MARCXML, and the usual Bib-1 indexes.
"""

import shutil
import subprocess
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from pathlib import Path

from .launch import LaunchError, free_port, scratch_folder, serving

DATABASE = "Default"

_CQL_TO_BIB1 = Path("/usr/share/yaz/etc/pqf.properties")
_CONFIG = """\
profilePath: .:/usr/share/idzebra-2.0/tab
attset: bib1.att
attset: explain.att
recordType: dom.dom.xml
encoding: utf-8
register: register:100G
lockDir: register
keyTmpDir: register
setTmpDir: register
storeData: 1
memMax: 256
"""
_DOM = """\
<dom xmlns="http://indexdata.com/zebra-2.0">
  <input><marc inputcharset="utf-8"/></input>
  <extract><xslt stylesheet="index.xsl"/></extract>
  <retrieve name="marc"/>
</dom>
"""
# The text of a field is indexed whole, so that a phrase may run from one subfield into the next.
_INDEXING = """\
<xsl:stylesheet version="1.0" xmlns:xsl="http://www.w3.org/1999/XSL/Transform"
    xmlns:z="http://indexdata.com/zebra-2.0" xmlns:m="http://www.loc.gov/MARC21/slim">
  <xsl:template match="/m:record">
    <z:record>
      <z:index name="Local-number:w"><xsl:value-of select="m:controlfield[@tag='001']"/></z:index>
      <z:index name="Date:w Date-of-publication:w Date-of-publication:y Date-of-publication:s">
        <xsl:value-of select="substring(m:controlfield[@tag='008'], 8, 4)"/>
      </z:index>
      <xsl:for-each select="m:datafield[@tag &lt; 900]">
        <xsl:variable name="tag" select="number(@tag)"/>
        <z:index>
          <xsl:attribute name="name">
            <xsl:text>Any:w</xsl:text>
            <xsl:choose>
              <xsl:when test="$tag &gt;= 600 and $tag &lt; 700"> Subject-heading:w Subject-heading:p</xsl:when>
              <xsl:when test="$tag = 245"> Title:w Title:p Title:s</xsl:when>
              <xsl:when test="$tag = 130 or $tag = 240 or $tag = 246"> Title:w</xsl:when>
              <xsl:when test="$tag &gt;= 100 and $tag &lt; 112 or $tag &gt;= 700 and $tag &lt; 712"> Author:w</xsl:when>
              <xsl:when test="$tag = 20"> ISBN:w</xsl:when>
              <xsl:when test="$tag = 22"> ISSN:w</xsl:when>
            </xsl:choose>
          </xsl:attribute>
          <xsl:for-each select="m:subfield[not(@code &gt;= 0)]"><xsl:value-of select="concat(., ' ')"/></xsl:for-each>
        </z:index>
      </xsl:for-each>
    </z:record>
  </xsl:template>
</xsl:stylesheet>
"""
_SERVER = """\
<yazgfs>
  <listen id="loopback">tcp:127.0.0.1:{port}</listen>
  <server listenref="loopback">
    <config>zebra.cfg</config>
    <cql2rpn>{cql}</cql2rpn>
    <retrievalinfo>
      <retrieval syntax="xml" name="marcxml" identifier="info:srw/schema/1/marcxml-v1.1">
        <backend syntax="xml" name="marc"/>
      </retrieval>
      <retrieval syntax="usmarc">
        <backend syntax="xml" name="marc"><marc inputformat="xml" outputformat="marc" outputcharset="utf-8"/></backend>
      </retrieval>
    </retrievalinfo>
    <explain xmlns="http://explain.z3950.org/dtd/2.0/">
      <serverInfo><host>127.0.0.1</host><port>{port}</port><database>{database}</database></serverInfo>
    </explain>
  </server>
</yazgfs>
"""


def _program(name: str) -> str:
    if (found := shutil.which(f"{name}-2.0") or shutil.which(name)) and _CQL_TO_BIB1.exists():
        return found
    raise LaunchError(f"{name} is not installed: it needs Debian's idzebra-2.0 and yaz")


def load(folder: Path, files: Iterable[Path]) -> None:
    """Make a new database in `folder` from ISO 2709 files in UTF-8."""
    for name, text in (("zebra.cfg", _CONFIG), ("dom.xml", _DOM), ("index.xsl", _INDEXING)):
        (folder / name).write_text(text)
    (folder / "register").mkdir(exist_ok=True)
    command = [_program("zebraidx"), "-d", DATABASE, "init", "update", *(str(path.resolve()) for path in files)]
    done = subprocess.run(command, cwd=folder, stdin=subprocess.DEVNULL, capture_output=True, errors="replace")
    if done.returncode:
        raise LaunchError(f"zebraidx failed:\n{done.stderr[-3000:]}")


@contextmanager
def serve(folder: Path) -> Iterator[str]:
    """Serve a loaded folder, and give its SRU address. Z39.50 has the same host, port and database."""
    port = free_port()
    (folder / "server.xml").write_text(_SERVER.format(port=port, cql=_CQL_TO_BIB1, database=DATABASE))
    command = [_program("zebrasrv"), "-v", "none,fatal,warn", "-f", "server.xml"]
    with serving(command, folder, f"http://127.0.0.1:{port}/{DATABASE}", {}) as server:
        server.wait_for("?version=1.2&operation=explain")
        yield server.url


@contextmanager
def zebra(files: Iterable[Path]) -> Iterator[str]:
    """The SRU address of a new server that holds the records of these files."""
    with scratch_folder("zebra") as folder:
        load(folder, files)
        with serve(folder) as url:
            yield url
