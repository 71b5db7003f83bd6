import os
import shutil
import subprocess
import sys
from pathlib import Path

import pytest

import planner

ROOT = Path(planner.__file__).parent.parent


@pytest.mark.skipif(sys.platform != "linux", reason="a Linux desktop entry")
def test_the_menu_entry_opens_plans_and_can_be_removed(tmp_path):
    bundle, data = tmp_path / "my apps", tmp_path / "share"
    shutil.copytree(ROOT / "packaging" / "linux", bundle)
    (bundle / "shop-planner.svg").write_text("<svg/>")
    environment = {**os.environ, "XDG_DATA_HOME": str(data)}
    subprocess.run(["sh", bundle / "install.sh"], env=environment, check=True)
    entry = (data / "applications" / "shop-planner.desktop").read_text()
    assert f'Exec="{bundle}/planner" %f' in entry and "MimeType=application/x-shop-plan;" in entry
    assert '"*.plan"' in (data / "mime" / "packages" / "shop-planner.xml").read_text()
    subprocess.run(["sh", bundle / "install.sh", "--remove"], env=environment, check=True)
    assert not list(data.rglob("shop-planner.*"))
