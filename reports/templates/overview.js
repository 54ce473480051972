// The parts of the page that no filter changes.

const FINDINGS_IN_BRIEF = 5;

const standardName = ({part}) => (/^(18234|21219)-\d+$/.test(part) ? `ISO/TS ${part}` : part);

function drawVerdict() {
  const {lab, totals} = summary;
  const tone = {pass: "pass", limited: "pass", inconclusive: "warn", fail: "fail"}[lab.verdict];
  const figures = Object.entries(RESULTS).map(([result, word]) =>
    el(`div.${totals[result] ? result : "none"}`, el("b", number(totals[result])), word));
  const limits = lab.limits.length && el("ul", lab.limits.map((limit) => el("li", limit)));
  $("#verdict").className = `verdict ${tone}`;
  $("#verdict").replaceChildren(
    el("div", el("p.label", lab.label), el("p", lab.text), limits), el("div.totals", figures));
}

function drawScope() {
  const {run, subject} = report;
  const hello = subject.hello || {};
  const declared = (key) => Array.isArray(hello[key]) &&
    hello[key].filter((name) => typeof name === "string").join(", ");
  const tested = report.requirements.filter(({tally}) => total(tally) > tally.unsupported);
  $("#scope").replaceChildren(...facts([
    ["Command", subject.command !== subject.name && code(subject.command)],
    ["Scope", `${summary.lab.scope}. ${number(tested.length)} of ` +
      `${counted(report.requirements.length, "requirement")} judged.`],
    ["Applications", declared("applications")],
    ["Operations", declared("operations")],
    ["Not reported", declared("omits")],
    ["Tested",
      `${run.started.replace("T", " ").replace("Z", " UTC")}, with tpegcheck ${run.version}`],
  ]).children);
}

// The findings lie below the chart and the matrix, which is a long way on paper.
function drawBrief() {
  if (!report.findings.length) return;
  const lines = report.findings.slice(0, FINDINGS_IN_BRIEF).map((finding) => {
    const [sentence] = finding.headline.split(/(?<=\.) (?=[A-Z])/, 1);
    const link = el("button.link", `${finding.number}. ${sentence}`);
    link.onclick = () => showFinding(finding);
    return el("li", badge(finding.tone, finding.label), link, el("span.muted", finding.where));
  });
  const rest = report.findings.length - lines.length;
  const more = el("a", `${counted(rest, "more finding")}`);
  more.href = "#findings";
  reveal("#brief", el("ul", lines), rest && more);
}

function drawInput(input) {
  const components = input.components || [];
  const notes = input.notes || [];
  const headings = ["Service", "SID", "SCID", "Application", "Frames", "Messages", "Bytes"];
  const component = (c) => row(c.service, c.sid, String(c.scid), c.application,
    number(c.frames), number(c.messages), number(c.bytes));
  const note = (n) => row(n.text, number(n.count), code(`0x${hex(n.offset, 1)}`));
  return el("div", el("h3", input.name), facts([
    ["Form", input.form],
    ["Content", `${counted(input.bytes, "byte")}, ${counted(input.frames, "frame")}, ` +
      counted(input.messages, "message")],
    ["Damage", `${counted(input.damagedFrames, "damaged frame")}, ` +
      `${counted(input.skippedBytes, "byte")} in no frame`],
    ["SHA-256", code(input.sha256)],
  ]), components.length && table(headings, components, 50, component),
  notes.length && table(["Note", "Count", "First at"], notes, 50, note));
}

function drawSection(standard, section, members) {
  const tally = sumOf(members);
  const tile = el(`button.${worst(tally)}`, section, bar(tally));
  tile.title = `${standard.part} ${section}: ${tallyText(tally)}`;
  tile.onclick = () => showSection(standard, section);
  return tile;
}

function drawStandard(standard) {
  // Class names are long and many, so only those that were missed get a tile.
  const charted = standard.members.filter(({tally, isNumbered}) =>
    isNumbered ? total(tally) : tally.fail + tally.warn);
  const sections = [...groupBy(charted, (requirement) => requirement.section)];
  const tiles = sections.map(([section, members]) => drawSection(standard, section, members));
  const name = el("button.name", standardName(standard));
  name.onclick = () => showSection(standard, "");
  return el("div.standard", el("div", name, el("small", standard.title)),
    el("div", bar(standard.totals),
      el("div.clauses", tiles, el("small", tallyText(standard.totals)))));
}

function drawChart() {
  const legend = Object.entries(RESULTS).map(([result, word]) => el(`span.${result}`, word));
  const run = summary.standards.filter(({totals}) => total(totals));
  $("#chart").append(el("div.legend", legend), el("div", run.map(drawStandard)));
}

function reveal(selector, ...content) {
  $(selector).hidden = false;
  $(selector).append(el("div", content));
}

function drawUnsupported() {
  if (!summary.unsupported.length) return;
  $("#unsupported .count").textContent = counted(summary.totals.unsupported, unit);
  reveal("#unsupported", table(["Count", "Reason"], summary.unsupported, 15,
    ({count, reason}) => row(number(count), reason)));
}

function drawBaseline() {
  if (!report.scope.baseline) return;
  const entries = [
    ...summary.ci.noLongerFailing.map((id) => [id, "did not fail"]),
    ...(report.scope.staleBaselineEntries || []).map((id) => [id, "names no case"]),
  ];
  const {success, text} = summary.ci;
  reveal("#baseline", el("p.muted", "A baseline decides the exit status, never the verdict above."),
    facts([["File", code(report.scope.baseline)],
      ["Outcome", [badge(success ? "pass" : "fail", success ? "Passed" : "Failed"), " ", text]]]),
    entries.length && table(["Entry", ""], entries, 25, ([id, why]) => row(code(id), why)));
}

function drawRecord() {
  const {run, subject} = report;
  reveal("#record", facts([
    ["tpegcheck", run.version],
    ["Command", code(run.command)],
    ["Suite SHA-256", code(run.suiteSha256)],
    ["Models SHA-256", code(run.modelsSha256)],
    ["Subject SHA-256", code(subject.sha256)],
    ["Seed", String(run.seed)],
    ["Host", run.host],
    ["Started", run.started],
    ["Duration", `${(run.milliseconds / 1000).toFixed(1)} s`],
  ]));
}

drawVerdict();
drawScope();
drawBrief();
if (report.inputs.length) reveal("#inputs", ...report.inputs.map(drawInput));
drawChart();
drawUnsupported();
drawBaseline();
drawRecord();
