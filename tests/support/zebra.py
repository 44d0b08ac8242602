"""A real Zebra for tests."""

from contextlib import ExitStack, contextmanager

from scripts.servers.launch import LaunchError, scratch_folder
from scripts.servers.zebra import zebra
from tests.support import needs


@contextmanager
def zebra_of(marc):
    """The SRU address of a Zebra that holds these ISO 2709 bytes."""
    with ExitStack() as stack:
        path = stack.enter_context(scratch_folder("marc")) / "records.mrc"
        path.write_bytes(marc)
        try:
            url = stack.enter_context(zebra([path]))
        except LaunchError as error:
            needs.missing(f"no Zebra: {error}")
        yield url


def z3950_address(sru_url):
    return sru_url.replace("http://", "z3950://")
