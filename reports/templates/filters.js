// Search and filters. A requirement or a finding is shown if it matches, or one of its cases does.

// "utf8" finds "UTF-8".
const folded = (text) => text.toLowerCase().replace(/[-_]/g, "");
const searchText = (item, ...parts) => (item.searchText = folded(parts.join(" ")));

const ruleText = (rule) => rule.searchText ??
  searchText(rule, rule.id, rule.clause, rule.summary, rule.level, rule.basis);
const findingText = (finding) => finding.searchText ??
  searchText(finding, finding.title, finding.rule.id, finding.rule.clause, finding.rule.summary);
const caseText = (test) => test.searchText ??
  searchText(test, test.id, test.summary, test.reason, test.path, test.expected, test.actual);

function currentFilter() {
  const [query, part, clause, chosen] = FILTERS.map(view.get);
  const words = folded(query).split(/\s+/).filter(Boolean);
  const standard = summary.standards.find((candidate) => candidate.part === part);
  const result = Object.keys(RESULTS).find((name) => name === chosen);
  const inScope = (rule) =>
    (!standard || rule.standard === standard) && (!clause || rule.section === clause);
  const mentions = (test, word) => ruleText(test.rule).includes(word) ||
    caseText(test).includes(word) || (test.owner && findingText(test.owner).includes(word));
  return {
    text: [standard && standardName(standard), clause, RESULTS[result], query.trim()]
      .filter(Boolean).join(" "),
    takesRule: (rule) =>
      !result && inScope(rule) && words.every((word) => ruleText(rule).includes(word)),
    takesCase: (test) => (!result || test.shownResult === result) && inScope(test.rule) &&
      words.every((word) => mentions(test, word)),
  };
}

function fill(id, shown, all, draw) {
  $(`#${id} .count`).textContent = shown.length === all.length
    ? number(all.length)
    : `${number(shown.length)} of ${number(all.length)}`;
  const nothing = () => el("p", all.length ? "Nothing matches the filter." : "None.");
  $(`#${id} .list`).replaceChildren(el("div", shown.length ? draw(shown) : nothing()));
}

// The case that the search names, whatever else its id begins.
function showMatch(cases) {
  const query = view.get("q").trim();
  const test = query && (report.caseNamed.get(query) ?? (cases.length === 1 && cases[0]));
  $("#match").hidden = !test;
  $("#match").replaceChildren(el("div",
    test && [el("h2", resultBadge(test.shownResult), " ", test.id), ...drawCase(test)]));
  return test;
}

// The controls follow the address, and never what the browser remembers of them.
function showControls(filter) {
  for (const [id, name] of [["#search", "q"], ["#standard", "standard"], ["#result", "result"]]) {
    if ($(id).value !== view.get(name)) $(id).value = view.get(name);
    if ($(id).selectedIndex < 0) $(id).selectedIndex = 0;
  }
  $("#clear").hidden = !filter.text;
  $("#clear").textContent = view.get("clause") ? `Clear (clause ${view.get("clause")})` : "Clear";
  $("#filtered").textContent = filter.text && `What follows is filtered by: ${filter.text}`;
}

function refresh(printing = false) {
  const filter = currentFilter();
  const cases = worstFirst(report.cases.filter(filter.takesCase));
  const chosen = new Set(cases);
  const match = showMatch(cases);
  const findings = report.findings
    .map((finding) => ({finding, members: finding.members.filter((test) => chosen.has(test))}))
    .filter(({members}) => members.length);
  for (const {members} of findings) members.sort((a, b) => (b === match) - (a === match));
  // Under a filter the requirements take the order of their cases, so failures come first.
  const rules = filter.text ? [...new Set([...cases.map(({rule}) => rule),
    ...report.requirements.filter(filter.takesRule)])] : report.requirements;
  fill("findings", findings, report.findings, (shown) => drawFindings(shown, !match, printing));
  fill("matrix", rules, report.requirements, (shown) => drawMatrix(shown, printing));
  fill("cases", cases, report.cases, (shown) => caseTable(shown, "case"));
  showControls(filter);
}

// One search is one step for the back button, however many keys it takes.
function readControls({target}) {
  const isTyping = target.id === "search" && view.get("q") && view.get("at") === "results";
  const chosen = {q: $("#search").value, standard: $("#standard").value,
    clause: target.id === "standard" ? "" : view.get("clause"), result: $("#result").value};
  writeView([...Object.entries(chosen).filter(([, value]) => value), ["at", "results"]], !isTyping);
  refresh();
  $("#results").scrollIntoView();
}

function connectFilters() {
  for (const {part, title, shared} of summary.standards)
    $("#standard").append(new Option(shared ? title : `${part} ${title}`, part));
  $("#filters").onsubmit = (event) => event.preventDefault();
  $("#filters").oninput = readControls;
  $("#clear").onclick = () => {
    showView({at: "results"});
    $("#search").focus({preventScroll: true});
  };
  for (const link of document.querySelectorAll("#filters nav a")) {
    link.onclick = (event) => {
      event.preventDefault();
      const others = [...view.params].filter(([name]) => name !== "at");
      showView([...others, ...new URLSearchParams(link.hash.slice(1))]);
    };
  }
}
