// The report, with links from each case to its requirement and from each finding to its cases.

const report = JSON.parse($("#data").textContent);
const summary = report.summary;
const validation = report.scope.mode === "validate";
const unit = validation ? "check" : "case";

const emptyTally = () => ({pass: 0, fail: 0, warn: 0, unsupported: 0, outside: 0});
const judged = (tally) => tally.pass + tally.fail + tally.warn;
const total = (tally) => judged(tally) + tally.unsupported + tally.outside;
// The stored totals count cases that are out of scope among the unsupported ones.
const tallyOf = ({totals, outOfScope = 0}) =>
  ({...totals, unsupported: totals.unsupported - outOfScope, outside: outOfScope});

function sumOf(requirements) {
  const sum = emptyTally();
  for (const {tally} of requirements) for (const result in sum) sum[result] += tally[result];
  return sum;
}

function tallyText(tally) {
  const results = Object.keys(RESULTS).filter((result) => tally[result]);
  return results.map((result) => `${number(tally[result])} ${RESULTS[result]}`).join(", ");
}

function groupBy(items, keyOf) {
  const groups = new Map();
  for (const item of items) {
    const key = keyOf(item);
    if (!groups.has(key)) groups.set(key, []);
    groups.get(key).push(item);
  }
  return groups;
}

function linkRequirements() {
  let first = 0;
  for (const standard of summary.standards) {
    standard.members = report.requirements.slice(first, first += standard.requirements);
    for (const requirement of standard.members) {
      requirement.standard = standard;
      const [part, ...rest] = requirement.clause.split(" ");
      const place = rest.join(" ");
      // A rule that is printed in another standard than its row's keeps its whole clause.
      const origin = part === standard.part ? "" : `${part} `;
      requirement.number = origin + place;
      // The chart has a tile for 7.3, which takes in 7.3.5. A class name stands for itself.
      const section = place.match(/^(\d+|[A-Z])(\.\d+|\b)/);
      requirement.section = origin + (section ? section[0] : place);
      requirement.isNumbered = Boolean(section);
      requirement.tally = emptyTally();
    }
  }
}

function linkCases() {
  const byId = (items) => new Map(items.map((item) => [item.id, item]));
  const requirements = byId(report.requirements);
  const cases = byId(report.cases);
  for (const test of report.cases) {
    test.rule = requirements.get(test.requirement);
    const outside = test.result === "unsupported" && test.reasonKind === "not-claimed";
    test.shownResult = outside ? "outside" : test.result;
    test.rule.tally[test.shownResult]++;
  }
  report.findings.forEach((finding, i) => {
    finding.number = i + 1;
    finding.tone = finding.failures > finding.knownFailures ? "fail" : "warn";
    finding.members = finding.cases.map((id) => cases.get(id));
    finding.headline = finding.members[0].reason || finding.members[0].rule.summary;
    finding.where = `${finding.members[0].rule.clause} · ${finding.extent}`;
  });
}

linkRequirements();
linkCases();
