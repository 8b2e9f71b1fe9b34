import pytest

from tests.release.common import copied


@pytest.fixture
def folder(tmp_path):
    return copied(tmp_path / "fixtures")
