// The findings, the requirement matrix and the cases. Only what is open or on a page is drawn, so
// the size of a report costs little more than its parsing.

const FINDINGS_PER_PAGE = 50;
const FINDINGS_PRINTED = 200;
const FINDINGS_NAMED = 3;
const ROWS_PER_PAGE = 25;
const MATRIX_OPEN_UP_TO = 40;

// A case may stand in several lists, so `list` is part of its key.
function caseTable(cases, list) {
  const keyOf = (test) => `${list}/${test.id}`;
  const open = new Set(view.params.getAll("open"));
  const caseRow = (test) => {
    const baseline = test.inBaseline && el("span.muted", " (in the baseline)");
    const button = el("button.link.id", test.id);
    return foldingRow(keyOf(test), button,
      [resultBadge(test.shownResult), button, test.rule.clause, [test.reason, baseline]],
      () => drawCase(test));
  };
  return el("div.cases", table(["Result", "Case", "Clause", "Reason"], cases, ROWS_PER_PAGE,
    caseRow, (test) => open.has(keyOf(test))));
}

function findingsNamed(findings) {
  const rest = findings.slice(FINDINGS_NAMED);
  const numbers = rest.slice(0, ROWS_PER_PAGE).map((finding) => finding.number).join(", ");
  const unnamed = rest.length - ROWS_PER_PAGE;
  return [...findings.slice(0, FINDINGS_NAMED).map((finding) =>
    el("div.named", findingLink(finding, `Finding ${finding.number}: ${finding.title}`))),
  rest.length && el("div.named", `Also finding${rest.length === 1 ? "" : "s"} ${numbers}`,
    unnamed > 0 && ` and ${number(unnamed)} more`)];
}

function drawRequirement({findings, cases}, key) {
  const share = (finding) => cases.filter(({owner}) => owner === finding).length;
  const item = (finding) => el("li", badge(finding.tone, finding.label), " ", findingLink(finding),
    " ", el("span.muted", share(finding)
      ? `${number(share(finding))} of the ${unit}s below` : "by cases of other requirements"));
  const list = el("ul.findings");
  return [list, paged(list, [...findings], ROWS_PER_PAGE, item),
    cases.length ? caseTable(worstFirst(cases), key) : el("p", `This run has no ${unit} for it.`)];
}

function requirementRow(requirement) {
  const {tally, untestable} = requirement;
  const key = `rule-${requirement.id}`;
  const button = el("button.link", requirement.summary);
  const rows = foldingRow(key, button, [requirement.number,
    [button, untestable && el("small", untestable), code(requirement.id),
      ...findingsNamed([...requirement.findings])],
    requirement.level, requirement.basis,
    untestable && !total(tally)
      ? badge("none", "Untestable")
      : [standingBadge(requirement), el("small", tallyText(tally))]],
  () => drawRequirement(requirement, key));
  rows[0].classList.add("rule");
  return rows;
}

function drawMatrix(requirements, printing) {
  const headings = ["Clause", "Requirement", "Level", "Basis", "Result"];
  return [...groupBy(requirements, ({standard}) => standard)].map(([standard, members]) => {
    const having = (name) => members.filter(({standing}) => standing === name).length;
    const badges = Object.entries(STANDINGS)
      .filter(([name]) => having(name))
      .map(([name, [tone, word]]) => badge(tone, `${number(having(name))} ${word}`));
    const title = [el("b", standardName(standard)), " ", standardTitle(standard), " ",
      el("span.badges", badges)];
    const draw = () => table(headings, members, members.length, requirementRow);
    return printing ? lazy(".group.matrix", title, true, draw)
      : fold(".group.matrix", `standard-${standard.part}`, title,
        requirements.length <= MATRIX_OPEN_UP_TO, draw);
  });
}

// `members` are those of its cases that the filters take, and the first of them is shown.
function drawFinding({finding, members}, open, printing) {
  const key = findingKey(finding);
  const name = `.finding.${finding.tone}`;
  const title = [badge(finding.tone, finding.label), " ",
    el("b", `${finding.number}. ${finding.title}`), " ",
    el("span.muted", `${finding.rule.clause} · ${finding.extent}`)];
  const others = finding.members.length - 1;
  const heading = members.length > others ? `All ${counted(members.length, unit)}`
    : `${number(members.length)} of its ${counted(others + 1, unit)}: those that match`;
  const draw = () => [...drawCase(members[0], true),
    others && printCut(`${counted(others, `more ${unit}`)} of this finding`),
    others && fold(".members.screen-only", `${key}-cases`, heading, false,
      () => caseTable(members, key))];
  return printing ? lazy(name, title, true, draw) : fold(name, key, title, open, draw);
}

function drawFindings(matches, opensFirst, printing) {
  const list = el("div");
  const more = paged(list, matches, printing ? FINDINGS_PRINTED : FINDINGS_PER_PAGE,
    (match, i) => drawFinding(match, opensFirst && i === 0, printing),
    ({finding}) => view.isOpen(findingKey(finding)));
  return [list, more];
}
