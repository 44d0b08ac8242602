"""A proxy on loopback in front of a real server, for the faults that a healthy server will not produce."""

import http.client
import json
import socket
import threading
from contextlib import suppress
from dataclasses import dataclass
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer
from urllib.parse import urlsplit


@dataclass
class Call:
    method: str
    path: str
    authorization: str | None
    body: bytes


class Proxy:
    """`fault`, when set, gets each `Call` and gives (status, body), or None to let it through."""

    def __init__(self, store_url, *, tls=None, prefix=""):
        self._upstream = urlsplit(store_url)
        self._tls, self._prefix = tls, prefix
        self._port = 0
        self._closing = threading.Event()
        self.calls = []
        self.fault = None
        self.start()
        self.url = f"{'https' if tls else 'http'}://127.0.0.1:{self._port}{prefix}{self._upstream.path}"

    def __enter__(self):
        return self

    def __exit__(self, *_):
        self._closing.set()
        self.stop()

    def start(self):
        self._server = _Server(("127.0.0.1", self._port), _Handler)
        self._server.proxy, self._server.clients = self, []
        self._port = self._server.server_port
        if self._tls:
            self._server.socket = self._tls.wrap_socket(self._server.socket, server_side=True)
        threading.Thread(target=self._server.serve_forever, args=(0.02,), daemon=True).start()

    def stop(self):
        """Refuse connections, and drop those that are open."""
        self._server.shutdown()
        self._server.server_close()
        for client in self._server.clients:
            with suppress(OSError):
                client.shutdown(socket.SHUT_RDWR)

    def hang(self, _call):
        """A fault: take the request and never answer."""
        self._closing.wait()
        raise ConnectionResetError

    def forward(self, call):
        upstream = http.client.HTTPConnection(self._upstream.netloc, timeout=120)
        try:
            path = call.path.removeprefix(self._prefix)
            upstream.request(call.method, path, call.body or None, {"Content-Type": "application/json"})
            response = upstream.getresponse()
            return response.status, json.load(response)
        finally:
            upstream.close()


class _Server(ThreadingHTTPServer):
    def handle_error(self, request, client_address):
        """Dropped connections are what this server is for."""


class _Handler(BaseHTTPRequestHandler):
    protocol_version = "HTTP/1.1"
    disable_nagle_algorithm = True

    def relay(self):
        proxy = self.server.proxy
        self.server.clients.append(self.connection)
        body = self.rfile.read(int(self.headers.get("Content-Length", 0)))
        call = Call(self.command, self.path, self.headers.get("Authorization"), body)
        proxy.calls.append(call)
        status, answer = (proxy.fault and proxy.fault(call)) or proxy.forward(call)
        data = (answer if isinstance(answer, str) else json.dumps(answer)).encode()
        self.send_response(status)
        self.send_header("Content-Type", "text/html" if isinstance(answer, str) else "application/json")
        self.send_header("Content-Length", str(len(data)))
        self.end_headers()
        self.wfile.write(data)

    do_GET = do_PUT = do_POST = do_DELETE = relay

    def log_message(self, *_):
        pass
