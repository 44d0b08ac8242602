"""What the launchers share: the download cache, a server's life, and running a command beside it."""

import fcntl
import os
import pwd
import shutil
import signal
import socket
import subprocess
import sys
import tempfile
import time
import urllib.request
from collections.abc import Callable, Iterator, Mapping, Sequence
from contextlib import AbstractContextManager, contextmanager, suppress
from pathlib import Path

DEPENDENCY_PLUGIN = "org.apache.maven.plugins:maven-dependency-plugin:2.8"

_START_SECONDS = 300
_LOG_TAIL = 3000
_STOP_SIGNALS = (signal.SIGTERM, signal.SIGINT, signal.SIGHUP)
# The pipe closes when the launcher ends, even by SIGKILL, and the server's process group ends with it.
_WITH_LIFELINE = 'exec 3<&0; (cat <&3; kill -KILL 0) & exec "$@" </dev/null'


class LaunchError(Exception):
    """A server could not be fetched or started."""


def tool(name: str) -> str:
    """The path of `mvn`, or of a command of the JDK in JAVA_HOME or on PATH."""
    folders = [f"{os.environ['JAVA_HOME']}/bin"] if os.environ.get("JAVA_HOME") else []
    if found := shutil.which(name, path=os.pathsep.join([*folders, *os.get_exec_path()])):
        return found
    raise LaunchError(f"{name} is not installed: the launcher needs Maven and a JDK, version 17 to 23")


def build(*command: str | Path, folder: Path) -> None:
    """Run Maven or a tool of the JDK."""
    done = subprocess.run(
        [tool(str(command[0])), *command[1:]], cwd=folder, stdin=subprocess.DEVNULL, capture_output=True, text=True
    )
    if done.returncode:
        raise LaunchError(f"{command[0]} failed:\n{(done.stdout + done.stderr)[-_LOG_TAIL:]}")


def cached(name: str, fill: Callable[[Path], None]) -> Path:
    """A folder in the user's cache. The first caller fills it, and it only ever appears whole."""
    cache = Path(os.environ.get("XDG_CACHE_HOME") or Path.home() / ".cache") / "chronotope"
    cache.mkdir(parents=True, exist_ok=True)
    with (cache / f"{name}.lock").open("w") as lock:
        fcntl.flock(lock, fcntl.LOCK_EX)
        if not (cache / name).exists():
            print(f"Fetching {name} into {cache}", file=sys.stderr)
            draft = cache / f"{name}.new"
            shutil.rmtree(draft, ignore_errors=True)
            draft.mkdir()
            fill(draft)
            draft.rename(cache / name)
    return cache / name


def free_port() -> int:
    with socket.create_server(("127.0.0.1", 0)) as listener:
        return int(listener.getsockname()[1])


class Server:
    def __init__(self, process: subprocess.Popen[bytes], url: str, log: Path) -> None:
        self.url = url
        self._process = process
        self._log = log

    def wait_for(self, path: str) -> None:
        """Return when this path answers with success."""
        direct = urllib.request.build_opener(urllib.request.ProxyHandler({}))
        deadline = time.monotonic() + _START_SECONDS
        while self._process.poll() is None and time.monotonic() < deadline:
            with suppress(OSError), direct.open(self.url + path, timeout=10):
                return
            time.sleep(0.2)
        raise LaunchError(f"the server did not start:\n{self._log.read_text(errors='replace')[-_LOG_TAIL:]}")

    def kill(self) -> None:
        """End it at once: its data is thrown away in any case."""
        if self._process.stdin and not self._process.stdin.closed:
            with suppress(ProcessLookupError, PermissionError):
                os.killpg(self._process.pid, signal.SIGKILL)
            self._process.stdin.close()
            self._process.wait()


@contextmanager
def scratch_folder(name: str) -> Iterator[Path]:
    with tempfile.TemporaryDirectory(prefix=f"chronotope-{name}-", ignore_cleanup_errors=True) as folder:
        yield Path(folder)


@contextmanager
def serving(
    command: Sequence[str | Path], folder: Path, url: str, variables: Mapping[str, str], *, unprivileged: bool = False
) -> Iterator[Server]:
    """Run a server in `folder`. With `unprivileged`, root hands the folder to `nobody` and runs it as that user."""
    nobody = pwd.getpwnam("nobody") if unprivileged and os.geteuid() == 0 else None
    if nobody:
        for path in (folder, *folder.rglob("*")):
            os.chown(path, nobody.pw_uid, nobody.pw_gid)
    log = folder / "server.log"
    with log.open("wb") as output:
        process = subprocess.Popen(
            ["/bin/sh", "-c", _WITH_LIFELINE, "server", *command],
            cwd=folder,
            env={"PATH": os.defpath, "HOME": str(folder), "LANG": "C.UTF-8", **variables},
            stdin=subprocess.PIPE,
            stdout=output,
            stderr=output,
            start_new_session=True,
            user=nobody.pw_uid if nobody else None,
            group=nobody.pw_gid if nobody else None,
            extra_groups=[] if nobody else None,
        )
    server = Server(process, url, log)
    try:
        yield server
    finally:
        server.kill()


def run_beside(server: Callable[[], AbstractContextManager[Mapping[str, str]]], usage: str) -> int:
    """A launcher's main: run its arguments as a command, with the variables that the server gives."""
    name, command = Path(sys.argv[0]).name, sys.argv[1:]
    if not command or command[0] in ("-h", "--help"):
        print(usage.strip(), file=sys.stdout if command else sys.stderr)
        return 0 if command else 2
    if not shutil.which(command[0]):
        print(f"{name}: {command[0]}: command not found", file=sys.stderr)
        return 127
    for number in _STOP_SIGNALS:
        signal.signal(number, lambda received, _: sys.exit(128 + received))
    try:
        with server() as variables:
            child = subprocess.Popen(command, env={**os.environ, **variables})
            # From here the command decides when to stop, and has its server until then.
            for number in _STOP_SIGNALS:
                signal.signal(number, lambda received, _: child.send_signal(received))
            status = child.wait()
    except (LaunchError, OSError) as error:
        print(f"{name}: {error}", file=sys.stderr)
        return 125
    return 128 - status if status < 0 else status
