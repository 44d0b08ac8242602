"""What a test does when a real server or tool is not there."""

import os
import shutil

import pytest


def missing(reason):
    """Skip on a developer's machine; fail in CI, where everything must be installed."""
    if os.environ.get("CI") == "true":
        pytest.fail(reason, pytrace=False)
    pytest.skip(reason)


def tool(name):
    """The path of a command that the test needs."""
    return shutil.which(name) or missing(f"{name} is not installed")
