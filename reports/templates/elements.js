// Builds the page. Every string of the report goes in as a text node, never as markup.

const RESULTS = {pass: "passed", fail: "failed", warn: "warned", unsupported: "unsupported",
  outside: "out of scope"};
// What the cases of a requirement or a row show: its tone, and its word.
const STANDINGS = {
  "met": ["pass", "met"], "failed": ["fail", "failed"], "warned": ["warn", "warned"],
  "mostly-not-judged": ["unsupported", "mostly not judged"],
  "robustness-only": ["unsupported", "robustness only"],
  "not-judged": ["unsupported", "not judged"],
  "out-of-scope": ["outside", "out of scope"], "not-tested": ["none", "not tested"],
};

const $ = (selector) => document.querySelector(selector);
const number = (value) => value.toLocaleString("en");
const counted = (value, noun) => `${number(value)} ${noun}${value === 1 ? "" : "s"}`;
const hex = (value, digits) => value.toString(16).padStart(digits, "0");

// el("td.muted", "text", child). Empty children are left out.
function el(name, ...children) {
  const [tag, ...classes] = name.split(".");
  const element = document.createElement(tag);
  if (classes.length) element.className = classes.join(" ");
  for (const child of children.flat()) if (child) element.append(child);
  return element;
}

const row = (...cells) => el("tr", cells.map((cell) => el("td", cell)));
const badge = (tone, text) => el(`span.badge.${tone}`, text);
const capitalised = (text) => text[0].toUpperCase() + text.slice(1);
const standingBadge = ({standing}) =>
  badge(STANDINGS[standing][0], capitalised(STANDINGS[standing][1]));
const code = (text) => text && el("code", text);
const pre = (text) => text && el("pre", text);

// A list of terms, without those that have no value.
function facts(pairs) {
  const shown = pairs.filter(([, value]) => value);
  return el("dl.facts", shown.flatMap(([term, value]) => [el("dt", term), el("dd", value)]));
}

// Cases that are out of scope count for nothing, so they take no room in a bar.
const CHARTED = ["pass", "fail", "warn", "unsupported"];

function bar(tally) {
  const parts = CHARTED.filter((result) => tally[result]).map((result) => {
    const part = el(`span.${result}`);
    part.style.flexGrow = tally[result];
    return part;
  });
  return el("div.bar", parts);
}

// Says that something is left out on paper, where it cannot be opened.
const printCut = (text) => el("p.cut.print-only", `… ${text}. See index.html.`);

// Draws a page of items into `parent`, and returns a button that draws the next. The first page
// reaches as far as the last item that is `wanted`.
function paged(parent, items, size, draw, wanted = () => false) {
  const button = el("button.more.screen-only");
  const rest = el("div", button, el("p"));
  let shown = 0;
  const extend = (count) => {
    const page = items.slice(shown, shown + count);
    page.forEach((item, i) => parent.append(...[draw(item, shown + i)].flat()));
    shown += page.length;
    rest.hidden = shown === items.length;
    button.textContent = `Show more (${number(items.length - shown)} left)`;
    rest.lastChild.replaceWith(printCut(`${number(items.length - shown)} more not printed`));
  };
  button.onclick = () => {
    const last = parent.lastChild;
    extend(size);
    // The keyboard goes on at the first new item, and not after them all.
    last.nextSibling.querySelector("summary, button")?.focus({preventScroll: true});
  };
  extend(Math.max(size, items.findLastIndex(wanted) + 1));
  return rest;
}

function table(headings, items, size, draw, wanted) {
  const body = el("tbody");
  const more = paged(body, items, size, draw, wanted);
  const head = el("thead", el("tr", headings.map((heading) => el("th", heading))));
  return el("div.scroll", el("table", head, body), more);
}

// A disclosure whose content is drawn when it first opens.
function lazy(name, summary, open, draw) {
  const details = el(`details${name}`, el("summary", summary));
  const drawOnce = () => {
    if (details.open && details.children.length === 1) details.append(el("div.body", draw()));
  };
  details.addEventListener("toggle", drawOnce);
  details.open = open;
  drawOnce();
  return details;
}

// A command with a button that copies it.
function command(text, label) {
  if (!text) return null;
  const line = pre(text);
  const button = el("button.copy.screen-only", "Copy");
  button.setAttribute("aria-label", label);
  const status = el("span.muted.screen-only");
  status.setAttribute("role", "status");
  button.onclick = async () => {
    let copied = true;
    try {
      await navigator.clipboard.writeText(text);
    } catch {
      // A page that is served over plain HTTP has no clipboard object.
      getSelection().selectAllChildren(line);
      copied = document.execCommand("copy");
    }
    status.textContent = copied ? "Copied" : "Selected: press Ctrl+C";
  };
  return el("div.command", line, el("div", button, status));
}
