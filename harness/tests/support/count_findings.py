"""Counts the findings for planted faults, alone and in pairs: a section of scripts/bench."""
import os
import random
from collections import Counter

from proving import FAULTS, each, findings_of, is_within, shows_both
from shown_by_command import SHOWN_BY_COMMAND

PAIRS, MOST_FINDINGS, MOST_FAULTS, LEAST_PAIRS = 100, 1.2, 4, 90


def row(way, found):
    titles = Counter(title for findings in found.values() for title, _, _ in findings)
    total = sum(titles.values())
    right = sum(bool(findings) and is_within(findings[0][1], FAULTS[name][1])
                for name, findings in found.items())
    print(f"| {way} | {len(found)} | {total} | {total / len(found):.2f} | "
          f"{sum(len(findings) == 1 for findings in found.values())} | {right} | "
          f"{max(titles.values())} |", flush=True)
    return total <= MOST_FINDINGS * len(found) and max(titles.values()) <= MOST_FAULTS


def main():
    chance = random.Random(int(os.environ.get("TPEG_FINDINGS_SEED", "1")))
    pairs = [tuple(chance.sample(list(FAULTS), 2)) for _ in range(PAIRS)]
    commands = chance.sample(list(SHOWN_BY_COMMAND), len(SHOWN_BY_COMMAND))
    commands = commands[:int(os.environ.get("TPEG_FINDINGS_COMMANDS", len(commands)))]
    print("| Way | Faults | Findings | For each | Faults with just one | Under the right clause | "
          "Most faults for one title |\n|---|--:|--:|--:|--:|--:|--:|")
    alone = each(lambda name: findings_of([name]), list(FAULTS))
    is_met = row("Adapter", alone)
    if commands:
        is_met &= row("`--exec`", each(lambda name: findings_of([name], True), commands))
    together = each(findings_of, pairs)
    hidden = [pair for pair in pairs if not shows_both(together[pair], *map(alone.get, pair))]
    print(f"\n{PAIRS - len(hidden)} of {PAIRS} pairs give both findings. The others:",
          ", ".join(" with ".join(pair) for pair in hidden))
    return 0 if is_met and PAIRS - len(hidden) >= LEAST_PAIRS else 1


if __name__ == "__main__":
    raise SystemExit(main())
