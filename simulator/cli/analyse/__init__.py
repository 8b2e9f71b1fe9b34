"""`interlocking analyse`: one module a method."""

from __future__ import annotations

from simulator.cli.lazy import LazyGroup, new_app

METHODS = {
    "fta": "Fault tree: top probability, minimal cut sets and importance.",
    "eta": "Event tree: the frequency of each outcome.",
    "markov": "Markov chain: transient and steady state, and time to absorption.",
    "sil": "Safe failure fraction, dangerous failure rate and SIL of a design.",
    "fmeca": "Rank the failure modes of a worksheet, and place them on a risk matrix.",
    "crc": "Undetected errors and residual error probability of a CRC.",
    "sample": "Confidence in a batch, from the defects found in samples of it.",
    "structure": "Redundancy and single points of failure of a block graph.",
    "ageing": "The dangerous failure rate against years in service.",
    "stpa": "Unsafe control actions and causal scenarios of a control structure.",
}


class _Methods(LazyGroup):
    package = __name__
    summaries = {  # noqa: RUF012
        **{name: (name, summary) for name, summary in METHODS.items()},
        "examples": ("examples", "List the bundled models, or copy one to edit."),
    }


command = new_app(name="analyse", cls=_Methods, no_args_is_help=True)


@command.callback()
def _analyse() -> None:
    """Safety analysis of your own model, or of a bundled one. Rates are per hour.

    Example: interlocking analyse examples

    Example: interlocking analyse fta route --figure route.svg

    Example: interlocking analyse crc --poly 0x185 --bits 48
    """
