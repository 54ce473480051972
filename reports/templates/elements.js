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

// Draws a page of items into `parent`, and returns a button that draws the next.
function paged(parent, items, size, draw) {
  const button = el("button.more");
  let shown = 0;
  button.onclick = () => {
    const page = items.slice(shown, shown + size);
    page.forEach((item, i) => parent.append(draw(item, shown + i)));
    shown += page.length;
    button.hidden = shown === items.length;
    button.textContent = `${number(items.length - shown)} more…`;
  };
  button.onclick();
  return button;
}

function table(headings, items, size, draw) {
  const body = el("tbody");
  const more = paged(body, items, size, draw);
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
