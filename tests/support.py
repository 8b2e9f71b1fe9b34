"""What several test modules need from their surroundings."""

import os
import shutil
from pathlib import Path

import pytest

ROOT = Path(__file__).parent.parent


def outside(relative):
    """A file of other people's material, which the project does not ship."""
    path = ROOT.parent / "shared" / relative
    if not path.exists():
        pytest.skip(f"the outside file {relative} is not here")
    return path


def program(*names):
    """A system program. Without it the test skips, except in CI."""
    search = os.pathsep.join([os.environ.get("PATH", ""), "/usr/sbin", "/usr/local/sbin"])
    for name in names:
        if found := shutil.which(name, path=search):
            return found
    if os.environ.get("CI"):
        pytest.fail(f"{names[0]} is not installed")
    return pytest.skip(f"{names[0]} is not installed")
