import pytest

from interlocking.proof import examination
from interlocking.proof.properties import SAFETY


@pytest.fixture
def only(monkeypatch):
    """Leaves one safety property to decide. The hunt for a fault's other breaches is slow."""

    def keep(name):
        monkeypatch.setattr(examination, "SAFETY", [each for each in SAFETY if each.name == name])

    return keep
