import os
from pathlib import Path

import pytest
from hypothesis import HealthCheck, settings

settings.register_profile(
    "seeded", derandomize=True, deadline=None, database=None, max_examples=100, suppress_health_check=list(HealthCheck)
)
settings.load_profile("seeded")


@pytest.fixture(scope="session")
def corpus():
    """The folder of real public data, which is not part of the repository."""
    folder = os.environ.get("CHRONOTOPE_CORPUS")
    if not folder:
        pytest.skip("CHRONOTOPE_CORPUS is not set")
    return Path(folder).resolve()
