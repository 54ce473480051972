// The parts of the page that no filter changes.

const FINDINGS_IN_BRIEF = 10;

function standardName({part, title, shared}) {
  if (shared) return title;
  return /^(18234|21219)-\d+$/.test(part) ? `ISO/TS ${part}` : part;
}

const standardTitle = ({title, shared}) => (shared ? "Common to the applications" : title);

function drawVerdict() {
  const {lab} = summary;
  const totals = tallyOf(summary);
  const tone = {pass: "pass", limited: "pass", inconclusive: "warn", fail: "fail"}[lab.verdict];
  const shown = Object.entries(RESULTS).filter(([key]) => key !== "outside" || totals.outside);
  const figures = shown.map(([result, word]) =>
    el(`div.${totals[result] ? result : "none"}`, el("b", number(totals[result])), word));
  figures.push(el("div.all", el("b", number(total(totals))), `${unit}s in all`));
  const lines = (name, sentences = []) => sentences.length && sentences.map((s) => el(name, s));
  const notes = facts([
    ["Claim", lines("p", lab.claim)],
    ["Gaps", lines("p.gap", lab.gaps)],
    ["Limits", lines("p", lab.limits)],
    ["Coverage", lines("p", lab.notTested)],
  ]);
  $("#verdict").className = `verdict ${tone}`;
  $("#verdict").replaceChildren(
    el("div", el("p.label", lab.label), el("p", lab.text)), el("div.totals", figures));
  if (notes.children.length) $("#verdict").append(notes);
}

// What a plain command prints, class by class, so that its author sees what to print next.
function drawFields({fieldsShown: shown = [], fieldsNotShown: unshown = []}) {
  if (!shown.length) return null;
  const classes = new Map();
  [shown, unshown].forEach((names, column) => names.forEach((name) => {
    const owner = name.slice(0, Math.max(name.lastIndexOf("."), 0));
    if (!classes.has(owner)) classes.set(owner, [[], []]);
    classes.get(owner)[column].push(name.slice(name.lastIndexOf(".") + 1));
  }));
  const line = ([owner, lists]) =>
    row(el("span.whole", owner), ...lists.map((names) => names.join(", ")));
  const lines = [...classes].sort(([a], [b]) => (a < b ? -1 : 1));
  const title = `The command shows ${number(shown.length)} of the ` +
    `${counted(shown.length + unshown.length, "field")} that were tried. Only those are judged.`;
  return [lazy(".screen-only", title, false,
    () => table(["Class", "Shown", "Not shown"], lines, 400, line)),
  el("div.print-only", title), printCut("the list of fields is not printed")];
}

function drawScope() {
  const {run, subject} = report;
  // A claim takes the place of what the subject says of itself.
  const said = (!summary.lab.claim && subject.hello) || {};
  const declared = (key) => Array.isArray(said[key]) &&
    said[key].filter((name) => typeof name === "string").join(", ");
  const tested = report.requirements.filter(({tally}) => judged(tally));
  $("#scope").replaceChildren(...facts([
    ["Command", subject.command !== subject.name && code(subject.command)],
    ["Scope", `${summary.lab.scope}. ${number(tested.length)} of ` +
      `${counted(report.requirements.length, "requirement")} judged.`],
    ["Applications", declared("applications")],
    ["Operations", declared("operations")],
    ["Not reported", declared("omits")],
    ["Fields", drawFields(report.scope)],
    ["Tested",
      `${run.started.replace("T", " ").replace("Z", " UTC")}, with tpegcheck ${run.version}`],
  ]).children);
}

// Its columns add up to the totals of the verdict.
function drawBrief() {
  if (!report.findings.length) return;
  const sum = (findings, key) => findings.reduce((count, finding) => count + finding[key], 0);
  const line = (findings, ...cells) => row(...cells,
    ...["failures", "warnings"].map((key) => sum(findings, key) && number(sum(findings, key))));
  const rest = report.findings.slice(FINDINGS_IN_BRIEF);
  const lines = report.findings.slice(0, FINDINGS_IN_BRIEF).map((finding) =>
    line([finding], [badge(finding.tone, finding.label), " ", findingLink(finding), " ",
      el("span.muted.whole", finding.rule.clause)]));
  if (rest.length)
    lines.push(line(rest, findingLink(rest[0], counted(rest.length, "more finding"))));
  lines.push(line(report.findings, "In all"));
  reveal("#brief", table(["Finding", "Failed", "Warned"], lines, lines.length, (drawn) => drawn));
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
  const tone = ["fail", "warn"].find((result) => tally[result]) || "none";
  const tile = el(`button.${tone}`, section, bar(tally));
  tile.title = `${standardName(standard)}, ${section}: ${tallyText(tally)}`;
  tile.onclick = () => showView({standard: standard.part, clause: section, at: "matrix"});
  return tile;
}

function drawRow(kind, source, heading, tiles) {
  const tally = tallyOf(source);
  return el(`div.${kind}`, el("div", heading),
    el("div", bar(tally), el("div.clauses", tiles, el("small", tallyText(tally)))),
    el("div", standingBadge(source)));
}

function drawStandard(standard) {
  // Class names are long and many, so only those with a failure or a warning get a tile.
  const charted = standard.members.filter(({tally, isNumbered}) =>
    isNumbered ? total(tally) : tally.fail + tally.warn);
  const sections = [...groupBy(charted, (requirement) => requirement.section)];
  const tiles = sections.map(([section, members]) => drawSection(standard, section, members));
  const name = el("button.name", standardName(standard));
  name.onclick = () => showView({standard: standard.part, at: "matrix"});
  return drawRow("standard", standard, [name, el("small", standardTitle(standard))], tiles);
}

function drawChart() {
  const legend = CHARTED.map((result) => el(`span.${result}`, RESULTS[result]));
  const run = summary.standards.filter((standard) => total(tallyOf(standard)));
  $("#chart").append(el("div.legend", legend), el("div", run.map(drawStandard)));
}

function drawRoles() {
  const titles = {decoder: "From bytes to values", encoder: "From values to bytes",
    receiver: "Keeping messages up to date"};
  if (summary.roles) reveal("#roles", ...summary.roles.map((role) =>
    drawRow("role", role, [el("b", role.title), el("small", titles[role.role])], [])));
}

function reveal(selector, ...content) {
  $(selector).hidden = false;
  $(selector).append(el("div", content));
}

function drawReasons(result) {
  const reasons = summary.unsupported.filter(({outOfScope}) =>
    result === (outOfScope ? "outside" : "unsupported"));
  if (!reasons.length) return;
  $(`#${result} .count`).textContent = counted(tallyOf(summary)[result], unit);
  reveal(`#${result}`, table(["Count", "Reason"], reasons, 15,
    ({count, reason}) => row(number(count), reason)));
}

function drawBaseline() {
  const lost = summary.ci.noLongerJudged || [];
  if (!report.scope.baseline && !lost.length) return;
  const entries = [
    ...lost.map((id) => [id, "passed when the baseline was written, and is no longer judged"]),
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

function drawOverview() {
  drawVerdict();
  drawScope();
  drawBrief();
  if (report.inputs.length) reveal("#inputs", ...report.inputs.map(drawInput));
  drawRoles();
  drawChart();
  drawReasons("outside");
  drawReasons("unsupported");
  drawBaseline();
  drawRecord();
}
