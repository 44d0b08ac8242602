"""A server on loopback that answers as a test tells it to, for faults that a real one will not produce."""

import contextlib
import threading
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer
from urllib.parse import parse_qsl, urlsplit

from tests.support.records import dublin_core

SECONDS = "YYYY-MM-DDThh:mm:ssZ"


def response(content, date="2024-03-05T15:00:00Z"):
    start = '<OAI-PMH xmlns="http://www.openarchives.org/OAI/2.0/">'
    return f"{start}<responseDate>{date}</responseDate>{content}</OAI-PMH>"


def entry(key, title="A view"):
    metadata = dublin_core(("dc:title", title))
    return f"<record><header><identifier>{key}</identifier></header><metadata>{metadata}</metadata></record>"


def page(*entries, token="", **options):
    content = "".join(each if each.startswith("<") else entry(each) for each in entries)
    return response(f"<ListRecords>{content}<resumptionToken>{token}</resumptionToken></ListRecords>", **options)


def error(code):
    return response(f'<error code="{code}">Sorry</error>')


class Script:
    """Each list gets the next of `answers`: a body, (status, headers, body), or a function of the handler."""

    def __init__(self):
        self.url = ""
        self.answers = []
        self.lists = []
        self.requests = []
        self.granularity = SECONDS
        self.formats = {}

    def answer(self, arguments):
        if arguments.get("verb") == "Identify":
            return response(f"<Identify><granularity>{self.granularity}</granularity></Identify>")
        if arguments.get("verb") == "ListMetadataFormats":
            return response("".join(
                f"<metadataFormat><metadataPrefix>{prefix}</metadataPrefix>"
                f"<metadataNamespace>{namespace}</metadataNamespace></metadataFormat>"
                for prefix, namespace in self.formats.items()
            ))  # fmt: skip
        self.lists.append({name: value for name, value in arguments.items() if name != "verb"})
        return self.answers.pop(0) if len(self.answers) > 1 else self.answers[0]


@contextlib.contextmanager
def scripted():
    script = Script()

    class Handler(BaseHTTPRequestHandler):
        def do_GET(self):
            script.requests.append(self)
            answer = script.answer(dict(parse_qsl(urlsplit(self.path).query)))
            with contextlib.suppress(OSError):
                if callable(answer):
                    answer(self)
                    return
                status, headers, body = answer if isinstance(answer, tuple) else (200, {}, answer)
                body = body.encode() if isinstance(body, str) else body
                self.send_response_only(status)
                for name, value in {"Content-Length": len(body), **headers}.items():
                    self.send_header(name, value)
                self.end_headers()
                self.wfile.write(body)

        def log_message(self, *_):
            pass

    with ThreadingHTTPServer(("127.0.0.1", 0), Handler) as server:
        script.url = f"http://127.0.0.1:{server.server_port}/oai"
        threading.Thread(target=server.serve_forever, args=(0.01,), daemon=True).start()
        try:
            yield script
        finally:
            server.shutdown()
