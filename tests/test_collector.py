import gc
from contextlib import suppress

import pytest

from interlocking.collector import not_collecting, seldom_collecting


@pytest.mark.parametrize("easing", [seldom_collecting, not_collecting])
def test_the_collector_is_as_it_was_after_an_error_and_after_overlapping_uses(easing, request):
    def setting():
        return gc.isenabled(), gc.get_threshold()

    usual = gc.get_threshold()
    request.addfinalizer(lambda: gc.set_threshold(*usual))
    gc.set_threshold(700)
    before, first, second = setting(), easing(), easing()
    with suppress(KeyError), easing():
        assert setting() != before
        raise KeyError
    assert setting() == before
    first.__enter__()
    second.__enter__()
    first.__exit__(None, None, None)
    second.__exit__(None, None, None)
    assert setting() == before
