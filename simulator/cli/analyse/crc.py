"""`interlocking analyse crc`."""

from __future__ import annotations

import re
from typing import TYPE_CHECKING, Annotated

import typer

from interlocking.errors import InputError, Problem
from simulator.cli.analyse import output
from simulator.cli.analyse.option_values import option_number
from simulator.cli.analyse.output import FigureOption, JsonOption, ModelArgument
from simulator.cli.progress import progress_bar

if TYPE_CHECKING:
    from interlocking.analysis.crc import Code, Estimate

_RATES = (0.5, 1e-1, 1e-2, 1e-3, 1e-4, 1e-5, 1e-6, 1e-9)
_WEIGHTS_LISTED = 24


def command(
    source: ModelArgument = None,
    poly: Annotated[
        str | None, typer.Option(metavar="P", help="With its top term: 0x185 or x^8+x^7+x^2+1.")
    ] = None,
    degree: Annotated[
        int | None, typer.Option(metavar="N", help="Add the top term, as to CRC-16's 0x1021.")
    ] = None,
    bits: Annotated[
        int | None, typer.Option(metavar="N", help="The telegram's length, with its CRC.")
    ] = None,
    ber: Annotated[
        str | None, typer.Option(metavar="P", help="The bit error rate; 0.5 unless given.")
    ] = None,
    trials: Annotated[
        int | None, typer.Option(metavar="N", help="Also send N random telegrams, as a check.")
    ] = None,
    seed: Annotated[int, typer.Option(metavar="N", help="Of those trials.")] = 0,
    as_json: JsonOption = False,
    figure: FigureOption = None,
) -> None:
    """Count the errors that a CRC does not detect. Options override the file.

    Example: interlocking analyse crc --poly 0x185 --bits 48 --ber 1e-3

    Example: interlocking analyse crc telegram --ber 0.1 --trials 1000000
    """
    from interlocking.analysis import bundled
    from interlocking.analysis.crc import Code, draw, monte_carlo, parse_polynomial
    from interlocking.analysis.crc.code import check_ber
    from interlocking.analysis.crc.file import NOISE, Link
    from interlocking.analysis.reader import read_model

    if source is not None or (poly is None and bits is None):
        path = bundled.locate("crc", source)
        output.keep_inputs([path], [figure])
        link = read_model(path, Link)
    elif poly is None or bits is None:
        cause = f"{'--poly' if poly is None else '--bits'} is missing"
        raise InputError(Problem(cause, "Give both, as in --poly 0x185 --bits 48."))
    else:
        link = Link.model_construct(poly=poly, bits=bits, ber=NOISE)
    if poly is None:
        poly, degree = link.poly, link.degree if degree is None else degree
    code = Code(parse_polynomial(poly, degree), link.bits if bits is None else bits)
    rate = link.ber if ber is None else option_number("--ber", ber)
    check_ber(rate)
    with progress_bar("Sending telegrams"):
        estimate = None if trials is None else monte_carlo(code, rate, trials, seed)
    output.write_figure(figure, lambda: draw(code, rate, estimate))
    residual, (worst_ber, worst) = code.residual(rate), code.worst()
    per_h = None if link.telegrams_per_h is None else residual * link.telegrams_per_h
    if as_json:
        return output.print_json(
            {
                "poly": hex(code.poly),
                "degree": code.degree,
                "bits": code.bits,
                "distance": code.distance,
                "undetected": code.undetected,
                "ber": rate,
                "residual": residual,
                "residual_pair": residual**2,
                "undetected_per_h": per_h,
                "worst": {"ber": worst_ber, "residual": worst},
                "curve": [{"ber": each, "residual": code.residual(each)} for each in _RATES],
                "monte_carlo": estimate and {**estimate._asdict(), "value": estimate.value},
            }
        )
    output.say(link.name or f"CRC-{code.degree} over {code.bits:,} bits")
    odd = any(weight % 2 for weight in code.undetected)
    facts = {
        "Polynomial": f"{code.poly:#x} = {code}, of degree {code.degree}",
        "Telegram": f"{code.bits:,} bits, the CRC included",
        "Hamming distance": code.distance,
        "Odd numbers of errors": "some pass" if odd else "all are detected",
        "Residual": f"{residual:.5e} at a bit error rate of {rate:g}",
        "Worst residual up to 0.5": f"{worst:.5e} at {worst_ber:.3g}",
    }
    if per_h is not None:
        facts["Wrong telegrams passed"] = f"{per_h:.3e} per hour"
    if estimate:
        facts["Monte Carlo"] = _in_words(estimate, residual)
    output.print_facts(facts)
    # Tables of CRCs leave the top term out, and the rest is then a valid polynomial too.
    if degree is None and (digits := re.fullmatch("0x((?:[0-9a-f]{2}){1,2})", poly.lower())):
        width = 4 * len(digits[1])
        output.say(f"If {poly} is a CRC-{width} without its top term, add --degree {width}.")
    _print_tables(code, rate)
    return None


def _in_words(estimate: Estimate, residual: float) -> str:
    place = "within" if estimate.low <= residual <= estimate.high else "outside"
    return (
        f"{estimate.missed:,} of {estimate.trials:,} passed; the residual is {place} "
        f"the 95 % bounds, {estimate.low:.3e} to {estimate.high:.3e}"
    )


def _print_tables(code: Code, ber: float) -> None:
    counts = list(code.undetected.items())
    rows = [
        (weight, count if count < 10**18 else float(count), code.share(weight))
        for weight, count in counts[:_WEIGHTS_LISTED]
    ]
    output.print_table(("Wrong bits", "Patterns", "Share of all"), rows, "Undetected errors")
    if len(counts) > len(rows):
        output.say(f"--json has all {len(counts):,} weights, exactly.")
    residuals = [(rate, code.residual(rate)) for rate in sorted({*_RATES, ber}, reverse=True)]
    output.print_table(
        ("Bit error rate", "One telegram", "Both of two"),
        [(rate, residual, residual**2) for rate, residual in residuals],
        "Residual error probability",
    )
