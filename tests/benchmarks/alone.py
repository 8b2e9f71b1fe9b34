"""Runs one benchmark by itself, at another length if one is given."""

import sys


def main(benchmark):
    missed = 0
    for figure in benchmark(*map(int, sys.argv[1:])):
        print(figure, flush=True)
        missed += figure.missed
    sys.exit(bool(missed))
