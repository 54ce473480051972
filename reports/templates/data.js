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
      requirement.cases = [];
      requirement.findings = new Set();
    }
  }
}

const byId = (items) => new Map(items.map((item) => [item.id, item]));

function linkCases() {
  const requirements = byId(report.requirements);
  report.caseNamed = byId(report.cases);
  for (const test of report.cases) {
    test.rule = requirements.get(test.requirement);
    const outside = test.result === "unsupported" && test.reasonKind === "not-claimed";
    test.shownResult = outside ? "outside" : test.result;
    test.rule.tally[test.shownResult]++;
    test.rule.cases.push(test);
  }
  report.findings.forEach((finding, i) => {
    finding.number = i + 1;
    finding.tone = finding.failures > finding.knownFailures ? "fail" : "warn";
    finding.members = finding.cases.map((id) => report.caseNamed.get(id));
    finding.warnings = finding.members.length - finding.failures;
    finding.rule = requirements.get(finding.requirement);
    for (const test of finding.members) test.owner = finding;
  });
  for (const result of ["fail", "warn"])
    for (const finding of report.findings)
      for (const test of finding.members)
        if (test.result === result) test.rule.findings.add(finding);
  for (const finding of report.findings) finding.rule.findings.add(finding);
}

const RESULT_ORDER = {fail: 0, warn: 1, unsupported: 2, pass: 3, outside: 4};
const worstFirst = (cases) =>
  [...cases].sort((a, b) => RESULT_ORDER[a.shownResult] - RESULT_ORDER[b.shownResult]);

async function loadCases() {
  const packed = Uint8Array.from(atob($("#packed-cases").textContent), (c) => c.charCodeAt(0));
  const text = new Blob([packed]).stream().pipeThrough(new window.DecompressionStream("deflate"));
  report.cases = await new Response(text).json();
  linkRequirements();
  linkCases();
}
