import os
from pathlib import Path

import pytest


@pytest.fixture(autouse=True)
def in_scratch_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


@pytest.fixture
def data():
    if not os.environ.get("LGRASS_TEST_DATA"):
        pytest.skip("LGRASS_TEST_DATA is unset")
    return Path(os.environ["LGRASS_TEST_DATA"])
