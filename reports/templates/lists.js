// The requirement matrix, the findings and the cases. Only what is open or on a page is drawn, so
// the size of a report costs little more than its parsing.

const FINDINGS_OPEN = 3;
const FINDINGS_PER_PAGE = 50;
const FINDINGS_PRINTED = 200;
const ROWS_PER_PAGE = 25;
const MATRIX_OPEN_UP_TO = 40;

const resultBadge = (result) =>
  badge(result, result === "outside" ? "Out of scope" : capitalised(result));

function requirementRow(requirement) {
  const {tally, untestable} = requirement;
  return row(requirement.number,
    [requirement.summary, untestable && el("small", untestable), code(requirement.id)],
    requirement.level, requirement.basis,
    untestable && !total(tally)
      ? badge("none", "Untestable")
      : [standingBadge(requirement), el("small", tallyText(tally))]);
}

function drawMatrix(requirements, printing) {
  const open = printing || requirements.length <= MATRIX_OPEN_UP_TO;
  const headings = ["Clause", "Requirement", "Level", "Basis", "Result"];
  return [...groupBy(requirements, ({standard}) => standard)].map(([standard, members]) => {
    const having = (name) => members.filter(({standing}) => standing === name).length;
    const badges = Object.entries(STANDINGS)
      .filter(([name]) => having(name))
      .map(([name, [tone, word]]) => badge(tone, `${number(having(name))} ${word}`));
    const title = [el("b", standardName(standard)), " ", standardTitle(standard), " ",
      el("span.badges", badges)];
    return lazy(".group.matrix", title, open,
      () => table(headings, members, members.length, requirementRow));
  });
}

function places(test) {
  const items = (test.occurrences || []).map(({offset, path, text}) =>
    el("div", code(`0x${hex(offset, 1)} ${path || ""}`), " ", text));
  return items.length && items;
}

function drawMiss(test) {
  const {rule, evidence} = test;
  const outcomes = evidence?.outcomes;
  const permitted = outcomes && [typeof outcomes.text === "string" && outcomes.text,
    lazy(".screen-only", "In full", false, () => pre(JSON.stringify(outcomes, null, 2)))];
  const input = test.input && test.input + (test.count ? `, ${counted(test.count, "time")}` : "");
  return [facts([
    ["Rule", [rule.summary, " ", el("span.muted",
      `(${rule.id}; ${rule.level}; basis ${test.basis || rule.basis})`)]],
    input ? ["Recording", input] : ["Case", [code(test.id), el("div", test.summary),
      test.followsControl && el("div.muted", "The plainer case that it builds on missed too.")]],
    ["Places", places(test)],
    ["Expected", code(test.expected)],
    ["Actual", code(test.actual)],
    ["Path", !test.occurrences && code(test.path)],
    ["Permitted", permitted],
    ["Output", output(test)],
    ["Rerun", pre(test.rerun)],
  ]), evidence?.hex && hexView(evidence)];
}

function caseRow(test) {
  const baseline = test.inBaseline && el("span.muted", " (in the baseline)");
  const cells =
    [resultBadge(test.shownResult), code(test.id), test.rule.clause, [test.reason, baseline]];
  if (test.result !== "fail" && test.result !== "warn") return row(...cells);
  const link = cells[1] = el("button.link", test.id);
  const line = row(...cells);
  let detail = null;
  link.onclick = () => {
    if (detail) {
      detail.hidden = !detail.hidden;
      return;
    }
    line.after(detail = row(drawMiss(test)));
    detail.firstChild.colSpan = cells.length;
  };
  return line;
}

const caseTable = (cases) =>
  table(["Result", "Case", "Clause", "Reason"], cases, ROWS_PER_PAGE, caseRow);

function drawFinding(finding, open) {
  const {members} = finding;
  const title = [badge(finding.tone, finding.label), " ",
    el("b", `${finding.number}. ${finding.headline}`), " ", el("span.muted", finding.where)];
  const all = () => lazy(".members.screen-only", `All ${counted(members.length, unit)}`, false,
    () => caseTable(members));
  return lazy(`.finding.${finding.tone}`, title, open,
    () => [...drawMiss(members[0]), members.length > 1 && all()]);
}

function drawFindings(findings, printing) {
  const list = el("div");
  const more = paged(list, findings, printing ? FINDINGS_PRINTED : FINDINGS_PER_PAGE,
    (finding, i) => drawFinding(finding, printing || i < FINDINGS_OPEN));
  return [list, more];
}
