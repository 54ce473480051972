"""Counts the planted faults that whole runs catch: the `faults` section of scripts/bench."""
from collections import Counter

from proving import (FAULTS, MISBLAMED, OTHER_APPLICATIONS, VARIANTS, each, flags, is_within,
                     leading_clause, misses, run)

DECODING = ("types", "text", "framing", "sni", "pki", "pti")
MOST_TRIED = 300


def outcome(report):
    results = {case["result"] for case in misses(report)}
    return "fail" if "fail" in results else "warn" if results else "missed"


def as_command(name, report, exec_cases):
    """Only a case that the adapter missed can show the fault, so no other needs a process."""
    cases = [case["id"] for case in misses(report) if case["id"] in exec_cases]
    cases = cases[::len(cases) // MOST_TRIED + 1]
    if not cases:
        return "missed"
    status, tried = run(["--fail-fast", "--timeout", "3", *flags("--only", cases)],
                        ["--fault", name], as_command=True)
    return "blind" if status and outcome(tried) == "missed" and not any(
        case["result"] == "pass" for case in tried["cases"]) else outcome(tried)


def attempt(name, exec_cases):
    report = run(["--timeout", "3", *OTHER_APPLICATIONS], ["--fault", name])[1]
    blamed = is_within(leading_clause(report), FAULTS[name][1])
    by_command = as_command(name, report, exec_cases) if FAULTS[name][0] in DECODING else None
    return outcome(report), blamed, by_command


def false_alarms(name):
    report = run(["--strict", *OTHER_APPLICATIONS], ["--variant", name])[1]
    return sum(case["result"] == "fail" for case in report["cases"])


def main():
    exec_cases = {case["id"] for case in run([], [], as_command=True)[1]["cases"]}
    results = each(lambda name: attempt(name, exec_cases), list(FAULTS))
    print("| Faults in | Planted | Adapter: fail | warn | right clause | `--exec`: fail | warn |")
    print("|---|--:|--:|--:|--:|--:|--:|")
    for layer in [*dict.fromkeys(fault[0] for fault in FAULTS.values()), "all"]:
        rows = [row for name, row in results.items() if layer in ("all", FAULTS[name][0])]
        adapter, command = Counter(row[0] for row in rows), Counter(row[2] for row in rows)
        cells = [len(rows), adapter["fail"], adapter["warn"], sum(row[1] for row in rows)]
        cells += [command["fail"], command["warn"]] if command[None] < len(rows) else ["", ""]
        print("|", " | ".join(map(str, [layer, *cells])), "|")
    misblamed = [name for name, row in results.items() if not row[1]]
    print("\nThe first finding names another clause:", ", ".join(misblamed))
    for kind in ("missed", "blind"):
        print(f"\n`--exec`, {kind}:", ", ".join(n for n, row in results.items() if row[2] == kind))
    alarms = each(false_alarms, list(VARIANTS))
    print(f"\n{len(alarms)} correct variants, each alone: {sum(alarms.values())} false alarms",
          *(name for name, count in alarms.items() if count))
    caught = all(row[0] != "missed" for row in results.values())
    return 0 if caught and set(misblamed) <= set(MISBLAMED) and not any(alarms.values()) else 1


if __name__ == "__main__":
    raise SystemExit(main())
