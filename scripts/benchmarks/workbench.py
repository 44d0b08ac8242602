"""The files, stores and servers that the sections share. Each is made when it is first needed."""

import http.client
import json
import os
import shutil
import sys
import time
from collections.abc import Callable, Iterable, Iterator
from contextlib import closing, contextmanager
from dataclasses import dataclass
from functools import cached_property
from pathlib import Path
from typing import Any
from urllib.parse import urlencode, urlsplit

from benchmarks import records
from benchmarks.costs import Cost, children_cost, run
from chronotope.formats.marc.fields import MarcRecord
from servers import zebra
from servers.launch import LaunchError, free_port, serving

_COMMAND = Path(sys.executable).with_name("chronotope")


class Client:
    """One connection, kept open."""

    def __init__(self, url: str) -> None:
        self.url = url
        self._connection = http.client.HTTPConnection(urlsplit(url).netloc, timeout=120)

    def get(self, path: str, **parameters: object) -> tuple[float, bytes]:
        """The seconds until the whole answer had come, and the answer."""
        started = time.perf_counter()
        self._connection.request("GET", f"{path}?{urlencode(parameters, doseq=True)}")
        response = self._connection.getresponse()
        body = response.read()
        if response.status != 200:
            raise LaunchError(f"{path} {parameters} gave {response.status}: {body[:300]!r}")
        return time.perf_counter() - started, body

    def close(self) -> None:
        self._connection.close()


@dataclass
class Workbench:
    folder: Path
    cluster: str | None
    """Elasticsearch's URL, or None for the embedded engine."""
    corpus: Path
    records: int
    sizes: tuple[int, ...]
    collections: int
    seconds: int
    repeats: int

    @property
    def cores(self) -> int:
        return len(os.sched_getaffinity(0))

    @cached_property
    def real_file(self) -> Path:
        return self._file(f"real-{self.records}", lambda: records.real_records(self.corpus, self.records))

    @cached_property
    def real_records(self) -> list[MarcRecord]:
        return list(records.read(self.real_file))

    def made_file(self, size: int) -> Path:
        return self._file(f"made-{size}", lambda: records.varied_copies(self.real_records, size))

    def location(self, name: str) -> str:
        return f"{self.cluster}/{name}" if self.cluster else str(self.folder / f"{name}.store")

    def command(self, *arguments: str | Path) -> tuple[Cost, Any]:
        """Run `chronotope`, and give the object that it prints."""
        cost, output = run([_COMMAND, *arguments, "--json"], _variables())
        return cost, json.loads(output)

    def load(self, file: Path) -> Cost:
        """Load a file into a new store, which is named after it. The CPU includes Elasticsearch's."""
        store = self._remove(file.stem)
        before = self._cluster_cpu()
        cost, summary = self.command("load", file, "--store", store)
        cost.cpu += self._cluster_cpu() - before
        if summary["loaded"] != summary["read"]:
            raise LaunchError(f"not all of {file.name} was loaded: {summary}")
        self._receipt(file.stem).write_text(store)
        return cost

    def loaded(self, file: Path) -> str:
        """The store that holds this file. One that was loaded earlier will do."""
        receipt, store = self._receipt(file.stem), self.location(file.stem)
        if not receipt.exists() or receipt.read_text() != store:
            self.load(file)
        return store

    def store_bytes(self, file: Path) -> int:
        if self.cluster:
            return int(self._ask_cluster(f"/{file.stem}-*/_stats/store")["_all"]["total"]["store"]["size_in_bytes"])
        return folder_bytes(Path(self.location(file.stem)))

    @contextmanager
    def gateway(self, store: str, workers: int = 1) -> Iterator[Client]:
        port = free_port()
        command = [str(_COMMAND), "serve", "--store", store, "--port", str(port), "--workers", str(workers)]
        with serving(command, self.folder, f"http://127.0.0.1:{port}", _variables()) as server:
            server.wait_for("/healthz")
            with closing(Client(server.url)) as client:
                yield client

    @property
    def zebra_folder(self) -> Path:
        return self.folder / f"{self.real_file.stem}.zebra"

    def load_zebra(self) -> Cost:
        file, draft = self.real_file, self.folder / "draft.zebra"
        for folder in (draft, self.zebra_folder):
            shutil.rmtree(folder, ignore_errors=True)
        draft.mkdir()
        with children_cost() as cost:
            zebra.load(draft, [file])
        draft.rename(self.zebra_folder)
        return cost

    def _file(self, name: str, make: Callable[[], Iterable[bytes]]) -> Path:
        path = self.folder / f"{name}.mrc"
        if not path.exists():
            made = make()
            with path.with_suffix(".draft").open("wb") as draft:
                draft.writelines(made)
            path.with_suffix(".draft").rename(path)
        return path

    def _receipt(self, name: str) -> Path:
        """It is written when a load has finished."""
        return self.folder / f"{name}.{'elasticsearch' if self.cluster else 'embedded'}"

    def _remove(self, name: str) -> str:
        self._receipt(name).unlink(missing_ok=True)
        if self.cluster:
            for index in self._ask_cluster(f"/{name}-*/_alias"):
                self._ask_cluster(f"/{index}", "DELETE")
        else:
            shutil.rmtree(self.location(name), ignore_errors=True)
        return self.location(name)

    def _cluster_cpu(self) -> float:
        nodes = self._ask_cluster("/_nodes/stats/process")["nodes"].values() if self.cluster else ()
        return float(sum(node["process"]["cpu"]["total_in_millis"] for node in nodes) / 1000)

    def _ask_cluster(self, path: str, method: str = "GET") -> Any:
        with closing(http.client.HTTPConnection(urlsplit(str(self.cluster)).netloc, timeout=120)) as connection:
            connection.request(method, path)
            return json.load(connection.getresponse())


def folder_bytes(folder: Path) -> int:
    return sum(path.stat().st_size for path in folder.rglob("*") if path.is_file())


def _variables() -> dict[str, str]:
    """The caller's own settings must not change what is measured."""
    return {name: value for name, value in os.environ.items() if not name.startswith("CHRONOTOPE_")}
