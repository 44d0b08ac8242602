"""Records for outside catalogs, tables that name them, and servers with faults that no real one has."""

import socket
import threading
from contextlib import contextmanager, suppress

from scripts.servers.launch import free_port
from tests.support.marc import iso, marc
from tests.support.zebra import z3950_address

WAR = "651 _0$aUnited States$xHistory$yCivil War, 1861-1865."
RECORDS = [
    marc("made", "A directory of mills", "650 _0$aMills$zUnited States.", dates="s1863    ", country="nyu"),
    marc("named", "Songs of the American Civil War"),
    marc("nation", "A house at war", "020 __$a0-306-40615-2", WAR),
    marc("state", "The Valley campaign", "010 __$a   85-2 ", "651 _0$aVirginia$xHistory$yCivil War, 1861-1865$vMaps."),
    marc("politics", "Congress divided", "651 _0$aUnited States$xPolitics and government$y1861-1865."),
    marc("spain", "Ebro", "651 _0$aSpain$xHistory$yCivil War, 1936-1939."),
    marc("older", "Savannah", "651 _0$aGeorgia$xHistory$yColonial period, ca. 1600-1775."),
    marc("newer", "Oglethorpe", "651 _0$aGeorgia$xHistory$yColonial period, approximately 1600-1775."),
    marc("jamestown", "Jamestown", "651 _0$aVirginia$xHistory$yColonial period, ca. 1600-1775."),
    marc("cafe", "Café society and jazz piano"),
]
MARC = iso(*RECORDS)
FILED = {"nation", "state", "politics"}
"""Those under a heading of the American Civil War."""

AWKWARD_TEXTS = (
    'jazz" or dc.title="Ebro',
    "jazz\\ Ebro\\",
    'jazz\\" @or @attr 1=4 Ebro',
    "jaz* j?zz ^jazz",
    "jazz) OR (id:*",
    "{!lucene}Ebro ${rows} ${nothing}",
    "Ebro && jazz || -x +y ~2 /z/ [a TO b]",
    "@and sortBy prox not",
    "Ebro\x00\x1b jazz",
)
"""Each finds nothing when it is taken as text."""


def sru(url, name="sru", **keys):
    return {"name": name, "protocol": "sru", "url": url, "timeout": 60, **keys}


def z3950(url, name="z3950", **keys):
    return {"name": name, "protocol": "z3950", "url": z3950_address(url), "timeout": 60, **keys}


def solr(url, preset, name="solr", **keys):
    return {"name": name, "protocol": "solr", "url": url, "preset": preset, "timeout": 60, **keys}


def nowhere():
    """An address at which nothing listens."""
    return f"http://127.0.0.1:{free_port()}/catalog"


@contextmanager
def faulty(answer=b"", *, drip=b""):
    """A server that sends `answer`, then `drip` for ever, and never hangs up. Gives its address and its requests."""
    requests, stop = [], threading.Event()

    def talk(connection):
        with connection, suppress(OSError):
            requests.append(connection.recv(2**16))
            connection.sendall(answer)
            while not stop.wait(0.02):
                connection.sendall(drip)

    def accept():
        with suppress(OSError):
            while True:
                threading.Thread(target=talk, args=listener.accept()[:1], daemon=True).start()

    with socket.create_server(("127.0.0.1", 0)) as listener:
        threading.Thread(target=accept, daemon=True).start()
        try:
            yield f"http://127.0.0.1:{listener.getsockname()[1]}/catalog", requests
        finally:
            stop.set()
            with suppress(OSError):
                listener.shutdown(socket.SHUT_RDWR)


def http(body=b"", status="200 OK", *headers):
    head = "\r\n".join([f"HTTP/1.1 {status}", f"Content-Length: {len(body)}", "Connection: close", *headers])
    return f"{head}\r\n\r\n".encode() + body
