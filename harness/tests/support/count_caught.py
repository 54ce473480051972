"""Counts the planted faults that whole runs catch: the `faults` section of scripts/bench."""
from collections import Counter

from proving import (FAULTS, MISBLAMED, OTHER_APPLICATIONS, VARIANTS, each, flags, is_within,
                     leading_clause, misses, run, tpegcheck)

DECODING = ("types", "text", "framing", "sni", "pki", "pti")
MOST_TRIED = 300
CONTRASTS = {"sni/contrast", "pki/contrast", "pti/contrast"}


def outcome(report):
    results = {case["result"] for case in misses(report)}
    return "fail" if "fail" in results else "warn" if results else "missed"


def as_command(name, report, exec_cases):
    """The outcome, and a case that shows it. The cases that the adapter missed are tried first."""
    missed = [case["id"] for case in misses(report)]
    cases = [case for case in missed if case in exec_cases]
    contrasts = sorted({f"{case.split('/')[0]}/contrast" for case in missed} & CONTRASTS)
    for only in (cases[::len(cases) // MOST_TRIED + 1], contrasts):
        tried = only and run(["--fail-fast", "--timeout", "3", *flags("--only", only)],
                             ["--fault", name], as_command=True)[1]
        if tried and misses(tried):
            return outcome(tried), max(misses(tried), key=lambda c: c["result"] == "fail")["id"]
        if tried and only is contrasts and not any(c["result"] == "pass" for c in tried["cases"]):
            return "blind", ""
    return "missed", ""


def attempt(name, exec_cases):
    report = run(["--timeout", "3", *OTHER_APPLICATIONS], ["--fault", name])[1]
    blamed = is_within(leading_clause(report), FAULTS[name][1])
    is_decoding = FAULTS[name][0] in DECODING
    return outcome(report), blamed, *(as_command(name, report, exec_cases) if is_decoding
                                      else (None, ""))


def false_alarms(name):
    report = run(["--strict", *OTHER_APPLICATIONS], ["--variant", name])[1]
    return sum(case["result"] == "fail" for case in report["cases"])


def main():
    exec_cases = set(tpegcheck("list", "--for-exec").stdout.split())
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
    print("\n`--exec` shows, for second_decoder/shown_by_command.py:\n")
    print(*(f'    "{name}": "{row[3]}",' for name, row in results.items() if row[3]), sep="\n")
    alarms = each(false_alarms, list(VARIANTS))
    print(f"\n{len(alarms)} correct variants, each alone: {sum(alarms.values())} false alarms",
          *(name for name, count in alarms.items() if count))
    caught = all(row[0] != "missed" for row in results.values())
    return 0 if caught and set(misblamed) <= set(MISBLAMED) and not any(alarms.values()) else 1


if __name__ == "__main__":
    raise SystemExit(main())
