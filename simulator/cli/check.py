"""`interlocking check`."""

from simulator.cli.options import StationArgument, load


def command(station: StationArgument) -> None:
    """Validate and summarise a station."""
    plan, table = load(station, None)
    print(plan.name, len(table.routes), "routes")
