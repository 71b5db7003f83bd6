import os

import pytest

os.environ.setdefault("QT_QPA_PLATFORM", "offscreen")


@pytest.fixture(autouse=True)
def own_data_folder(tmp_path_factory, monkeypatch):
    """No test reads or writes the user's preferences, autosaves or remembered imports."""
    monkeypatch.setenv("PLANNER_DATA", str(tmp_path_factory.mktemp("data")))
