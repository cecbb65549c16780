"""`termhouse doctor`: verify the registry and its surroundings, and say how to mend what is wrong."""

import argparse
from itertools import islice

from termhouse import startup

SHOWN = 20


def add_arguments(parser: argparse.ArgumentParser) -> None:
    """It takes none."""


def run(arguments: argparse.Namespace) -> int:
    """Exit status 1 for a fault. Warnings leave it 0."""
    startup.prepare()
    from termhouse.keeping.diagnosis import EXAMINATIONS

    status = 0
    for name, examine in EXAMINATIONS.items():
        faults = list(islice(examine(), SHOWN))
        serious = any(fault.serious for fault in faults)
        print(f"{'FAULT' if serious else 'warning' if faults else 'ok':<8}{name}", flush=True)
        for fault in faults:
            print(f"          {fault.what}\n          → {fault.remedy}")
        status |= serious
    return status
