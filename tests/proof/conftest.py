import pytest

from interlocking.proof import examination
from interlocking.proof.properties import SAFETY


@pytest.fixture
def only(monkeypatch):
    """Leaves one property to decide. The search for a fault's other breaches is slow."""

    def keep(name, words=""):
        """With `words`, just the claims that have them in their report."""
        (one,) = (each for each in SAFETY if each.name == name)

        def claims(cycle):
            return (claim for claim in one.claims(cycle) if words in claim.breach)

        monkeypatch.setattr(examination, "SAFETY", [one._replace(claims=claims)])

    return keep
