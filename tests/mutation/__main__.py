"""Lists the mutants that the rule suite does not kill, and counts them all."""

import sys
from argparse import ArgumentParser

from tests.logic.bench import CHANNELS
from tests.mutation.judge import Fate
from tests.mutation.score import Score, explanations, results


def report(channel, containing):
    judged = []
    for result in results(channel, containing):
        judged.append(result)
        if containing or result.fate is not Fate.RULES:
            print(f"{result.mutant}\n    {result.fate} {result.detail}".rstrip(), flush=True)
    explained = {key: why for key, why in explanations(channel).items() if containing in key}
    score = Score(judged, explained)
    print(f"Channel {channel.upper()}: {score.killed} of {score.mutants} killed")
    for fate in Fate:
        print(f"{score.fates[fate]:6} {fate}")
    for key in score.unexplained:
        print(f"Kill it, or explain it in survivors.toml: {key}")
    for key in score.stale:
        print(f"No longer a survivor, so remove it from survivors.toml: {key}")
    return score.passed and score.mutants > 0


def main():
    parser = ArgumentParser(prog="python -m tests.mutation", description=__doc__)
    parser.add_argument("channel", choices=CHANNELS)
    parser.add_argument("text", nargs="?", default="", help="only mutants with this in their key")
    arguments = parser.parse_args()
    sys.exit(not report(arguments.channel, arguments.text))


main()
