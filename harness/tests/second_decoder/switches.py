"""Which faults and variants are switched on, from the command line."""
import sys

from faults import FAULTS
from variants import VARIANTS

_active = set()
on = _active.__contains__


def select(arguments):
    """Switches on each --fault NAME and --variant NAME, and returns the other arguments."""
    tables = {"--fault": FAULTS, "--variant": VARIANTS}
    others = []
    remaining = iter(arguments)
    for argument in remaining:
        if argument not in tables:
            others.append(argument)
            continue
        name = next(remaining, "")
        if name not in tables[argument]:
            print(f"no such {argument[2:]}: '{name}'", file=sys.stderr)
            sys.exit(2)
        _active.add(name)
    return others
