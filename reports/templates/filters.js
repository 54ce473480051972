// Search and filters. A requirement or a finding is shown if it matches, or one of its cases does.

let section = ""; // of the chosen standard, set from the chart

function searchText(item, ...parts) {
  return item.searchText ??= parts.join(" ").toLowerCase();
}

const ruleText = (rule) =>
  searchText(rule, rule.id, rule.clause, rule.summary, rule.level, rule.basis);
const caseText = (test) => test.searchText ??
  searchText(test, test.id, test.summary, test.reason, test.path, test.expected, test.actual);

function currentFilter() {
  const words = $("#search").value.toLowerCase().split(/\s+/).filter(Boolean);
  const standard = summary.standards[$("#standard").value];
  const result = $("#result").value;
  const inScope = (rule) =>
    (!standard || rule.standard === standard) && (!section || rule.section === section);
  return {
    text: [standard && standardName(standard), section, RESULTS[result], ...words]
      .filter(Boolean).join(" "),
    takesRule: (rule) =>
      !result && inScope(rule) && words.every((word) => ruleText(rule).includes(word)),
    takesCase: (test) => (!result || test.shownResult === result) && inScope(test.rule) &&
      words.every((word) => ruleText(test.rule).includes(word) || caseText(test).includes(word)),
  };
}

function fill(id, shown, all, draw) {
  $(`#${id} .count`).textContent = shown.length === all.length
    ? number(all.length)
    : `${number(shown.length)} of ${number(all.length)}`;
  const nothing = () => el("p", all.length ? "Nothing matches the filter." : "None.");
  $(`#${id} .list`).replaceChildren(el("div", shown.length ? draw(shown) : nothing()));
}

function refresh(printing = false) {
  const filter = currentFilter();
  const cases = report.cases.filter(filter.takesCase);
  const chosen = new Set(cases);
  const rules = new Set(cases.map(({rule}) => rule));
  fill("matrix", report.requirements.filter((rule) => rules.has(rule) || filter.takesRule(rule)),
    report.requirements, (shown) => drawMatrix(shown, printing));
  fill("findings", report.findings.filter(({members}) => members.some((test) => chosen.has(test))),
    report.findings, (shown) => drawFindings(shown, printing));
  fill("cases", cases, report.cases, caseTable);
  $("#clear").hidden = !filter.text;
  $("#clear").textContent = section ? `Clear (clause ${section})` : "Clear";
  $("#filtered").textContent = filter.text && `What follows is filtered by: ${filter.text}`;
}

function showSection(standard, chosen) {
  $("#filters").reset();
  $("#standard").value = summary.standards.indexOf(standard);
  section = chosen;
  refresh();
  $("#matrix").scrollIntoView();
}

function clearFilters() {
  $("#filters").reset();
  section = "";
  refresh();
}

function showFinding(finding) {
  clearFilters();
  const details = document.querySelectorAll("#findings .finding")[finding.number - 1];
  details.open = true;
  details.scrollIntoView();
}

summary.standards.forEach(({part, title, shared}, i) =>
  $("#standard").append(new Option(shared ? title : `${part} ${title}`, i)));
$("#filters").onsubmit = (event) => event.preventDefault();
$("#filters").oninput = (event) => {
  if (event.target.id === "standard") section = "";
  refresh();
};
$("#clear").onclick = clearFilters;
addEventListener("beforeprint", () => refresh(true));
addEventListener("afterprint", () => refresh());
refresh();
