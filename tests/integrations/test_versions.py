"""Releases that the adapters refuse."""

import os
import re
import subprocess
import sys

import pytest

from exactlp.integrations.versions import SUPPORTED
from tests.support import ROOT


@pytest.mark.parametrize(("library", "version"), [("cvxpy", "1.5.4"), ("pulp", "5.0.0a1")])
def test_an_unsupported_release_is_refused_by_name(library, version, tmp_path):
    (record := tmp_path / f"{library}-{version}.dist-info").mkdir()
    (record / "METADATA").write_text(f"Name: {library}\nVersion: {version}\n")
    done = subprocess.run(
        [sys.executable, "-c", f"import exactlp.integrations.{library}"],
        env={**os.environ, "PYTHONPATH": os.pathsep.join(map(str, (tmp_path, ROOT)))},
        capture_output=True,
        text=True,
    )
    assert f"ImportError: exactlp works with {library} from" in done.stderr
    assert f"but {version} is installed" in done.stderr


def test_the_extras_declare_the_same_ranges():
    declared = re.findall(r'"(\w+)>=([\d.]+),<([\d.]+)"', (ROOT / "pyproject.toml").read_text())
    assert {name: (oldest, refused) for name, oldest, refused in declared} == SUPPORTED
