// One case explained: what it sends, what came of it, and how to run it again.

// Only a stream at or below the report's own folder is a link, as a stored report may say anything.
const STREAM_BESIDE_REPORT = /^(\w[\w.-]*\/)*\w[\w.-]*\.tpg$/;

const resultBadge = (result) =>
  badge(result, result === "outside" ? "Out of scope" : capitalised(result));
const shellWord = (word) =>
  (/^[\w+.,/:@%-]+$/.test(word) ? word : `'${word.replaceAll("'", "'\\''")}'`);

function places(test) {
  const items = (test.occurrences || []).map(({offset, path, text}) =>
    el("div", code(`0x${hex(offset, 1)} ${path || ""}`), " ", text));
  const rest = (test.count || 0) - items.length;
  return items.length && [...items, rest > 0 && el("p.cut", `… and ${number(rest)} more`)];
}

function ruleOf(rule, test) {
  const basis = (rule === test.rule && test.basis) || rule.basis;
  return [rule.summary, " ",
    el("span.muted", `(${rule.clause}; ${rule.level}; basis ${basis}; ${rule.id})`)];
}

function reproducer(name) {
  if (!name || !STREAM_BESIDE_REPORT.test(name)) return code(name);
  const link = el("a", code(name));
  link.href = name;
  link.download = "";
  return [link, " ", el("span.muted", "beside the report")];
}

function nearestPass(id) {
  return id && [report.caseNamed.has(id) ? caseLink(id) : code(id),
    " is the most similar case that passes"];
}

function permitted(outcomes) {
  return outcomes && [typeof outcomes.text === "string" && outcomes.text,
    lazy(".screen-only", "As JSON", false, () => pre(JSON.stringify(outcomes, null, 2)))];
}

// Recordings and sequences of requests are not cases of the suite, so `show` does not know them.
function bytesOf({id, size, evidence}) {
  const held = (evidence?.hex.length ?? 0) / 2;
  const isPart = held && held < size;
  const isShowable = !validation && !id.startsWith("adapter/");
  const hasMore = isShowable && (!held || isPart || !evidence.outcomes);
  return [held && hexView(evidence),
    isPart && el("p.cut", `These are ${number(held)} of its ${counted(size, "byte")}.`),
    hasMore && el("p.muted", held ? "This command explains every byte:"
      : "The report does not hold the bytes of this case. This command shows them:"),
    hasMore && command(`tpegcheck show ${shellWord(id)}`, "Copy the command that shows the case")];
}

// Within its finding a case does not repeat the finding's title.
function drawCase(test, inFinding = false) {
  const {owner, rule} = test;
  const blamed = owner?.rule ?? rule;
  const input = test.input && test.input + (test.count ? `, ${counted(test.count, "time")}` : "");
  return [facts([
    ["Finding", owner && !inFinding && findingLink(owner)],
    ["Rule", ruleOf(blamed, test)],
    input ? ["Recording", input] : ["Case", [code(test.id), el("div", test.summary),
      test.followsControl && el("div.muted", "A simpler form of this case does not pass either.")]],
    ["Tests", blamed !== rule && ruleOf(rule, test)],
    [owner ? "Problem" : "Reason", test.reason !== owner?.title && test.reason],
    ["Places", places(test)],
    ["Expected", code(test.expected)],
    ["Actual", code(test.actual)],
    ["Path", !test.occurrences && code(test.path)],
    ["Permitted", permitted(test.evidence?.outcomes)],
    ["Output", output(test)],
    ["Compare", nearestPass(test.nearestPass)],
    ["Input", reproducer(test.reproducer)],
    ["Rerun", command(test.rerun, "Copy the command that runs the case again")],
  ]), ...bytesOf(test)];
}
