"""The technician's view of a virtual station."""

from contextlib import contextmanager

from simulator.engine.recording import traced, wall_ms
from simulator.supervision.technician.diagnostics import Diagnostics


@contextmanager
def diagnosed(stage):
    @contextmanager
    def connected(node):
        stage.network.connect(node)
        yield
        stage.network.disconnect(node)

    origin_ms = wall_ms() - stage.now_ms()
    diagnostics = Diagnostics(
        stage.station,
        stage.console,
        stage.site.truth,
        connected,
        lambda: origin_ms + stage.now_ms(),
    )
    stage.console.witnesses.append(diagnostics)
    try:
        with traced(stage):
            yield diagnostics
    finally:
        stage.console.witnesses.remove(diagnostics)
