// What is searched, filtered and open. It lives in the address, so that a copied link, a reload
// and the back button all give the same view: #q=utf8&open=finding-3&at=finding-3.

const FILTERS = ["q", "standard", "clause", "result"];

const view = {
  params: new URLSearchParams(),
  get: (name) => view.params.get(name) || "",
  isOpen: (key, byDefault = false) => view.params.getAll("open").includes(key) ||
    (byDefault && !view.params.getAll("shut").includes(key)),
};

function readView() {
  view.params = new URLSearchParams(location.hash.slice(1));
}

// A step that the back button undoes, or else a change to the present one.
function writeView(params, isStep) {
  view.params = new URLSearchParams(params);
  if (isStep) history.replaceState({scroll: scrollY}, "");
  history[isStep ? "pushState" : "replaceState"](null, "", `#${view.params}`);
}

function noteOpen(key, open, byDefault) {
  const others = [...view.params].filter(([name, value]) =>
    name !== "at" && (value !== key || FILTERS.includes(name)));
  const own = open === byDefault ? [] : [[open ? "open" : "shut", key]];
  writeView([...others, ...own, ["at", key]], true);
}

// Goes back to where the reader was, or else to what the address names.
function scrollToView() {
  const target = document.getElementById(view.get("at"));
  if (history.state || !target) {
    scrollTo(0, history.state?.scroll ?? 0);
    return;
  }
  target.scrollIntoView();
  const control = target.querySelector("summary, h2, button") ?? target;
  if (control.tabIndex < 0) control.tabIndex = -1;
  control.focus({preventScroll: true});
}

function showView(params) {
  writeView(params, true);
  refresh();
  scrollToView();
}

function viewLink(text, params) {
  const link = el("a", text);
  link.href = `#${new URLSearchParams(params)}`;
  link.onclick = (event) => {
    if (event.ctrlKey || event.metaKey || event.shiftKey) return;
    event.preventDefault();
    showView(params);
  };
  return link;
}

const findingKey = (finding) => `finding-${finding.number}`;
const findingLink = (finding, text = `${finding.number}. ${finding.title}`) =>
  viewLink(text, {open: findingKey(finding), at: findingKey(finding)});
const caseLink = (id) => viewLink(code(id), {q: id, at: "match"});

// A disclosure that the address remembers.
function fold(name, key, title, byDefault, draw) {
  const details = lazy(name, title, view.isOpen(key, byDefault), draw);
  details.id = key;
  details.firstChild.onclick = () => noteOpen(key, !details.open, byDefault);
  return details;
}

// A row that opens a second one below itself. `button` is in one of its cells.
function foldingRow(key, button, cells, draw) {
  const line = row(...cells);
  const detail = el("tr.detail", el("td"));
  const show = (open) => {
    if (open && !detail.firstChild.firstChild) detail.firstChild.append(el("div", draw()));
    detail.hidden = !open;
    button.setAttribute("aria-expanded", open);
  };
  line.id = key;
  line.className = "folding";
  detail.firstChild.colSpan = cells.length;
  line.onclick = ({target}) => {
    const isSelecting = !button.contains(target) && !getSelection().isCollapsed;
    if (target.closest("a") || isSelecting) return;
    noteOpen(key, detail.hidden, false);
    show(detail.hidden);
  };
  show(view.isOpen(key));
  return [line, detail];
}
