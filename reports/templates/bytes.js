// The evidence of a failure or a warning: the output, and the bytes beside their fields.

const BYTES_PER_ROW = 16;
const PRINTED_AROUND_FAULT = 8; // rows, fields and lines

// On paper a pane cannot scroll, so it keeps the lines around the fault and counts the others.
function nearOnPaper(lines, centre, noun) {
  const first = Math.max(centre - PRINTED_AROUND_FAULT, 0);
  const later = lines.slice(centre + PRINTED_AROUND_FAULT + 1);
  for (const line of [...lines.slice(0, first), ...later]) line.classList.add("screen-only");
  const cut = (count, which) =>
    count && el("p.cut.print-only", `… ${counted(count, `${which} ${noun}`)}`);
  return [cut(first, "earlier"), ...lines, cut(later.length, "more")];
}

function hexRows(cells, offset, faultAt) {
  const rows = [];
  for (let at = 0; at < cells.length; at += BYTES_PER_ROW)
    rows.push(el("div", el("i", hex(offset + at, 4)), cells.slice(at, at + BYTES_PER_ROW)));
  return el("div.hex", nearOnPaper(rows, Math.floor(Math.max(faultAt, 0) / BYTES_PER_ROW), "row"));
}

// Scrolls the pane alone, as scrollIntoView would move the page under the pointer.
function bringIntoPane(pane, element) {
  if (!element) return;
  const top = element.offsetTop - pane.scrollTop;
  if (top < 0 || top + element.offsetHeight > pane.clientHeight)
    pane.scrollTop = element.offsetTop - pane.clientHeight / 2;
}

function fieldsOf(evidence, cells) {
  const fault = (evidence.faultSpan || 0) - 1;
  return (evidence.spans || []).map(({offset, size, path = "", meaning = ""}, i) => {
    const from = offset - evidence.offset;
    const bytes = cells.slice(Math.max(from, 0), Math.max(from + size, 0));
    const [name] = meaning.split(":", 1);
    const line = el("div",
      el("i", hex(offset, 4)), el("span", el("b", name), meaning.slice(name.length)));
    for (const cell of bytes) cell.classList.toggle("odd", i % 2 === 1);
    if (i === fault) for (const element of [line, ...bytes]) element.classList.add("fault");
    return {line, bytes, from, where: `${counted(size, "byte")}${path && ` of ${path}`}`};
  });
}

// Pointing at a field or a byte lights both.
function hexView(evidence) {
  const cells = (evidence.hex.match(/../g) || []).map((pair) => el("span", pair));
  const fields = fieldsOf(evidence, cells);
  const fault = fields[evidence.faultSpan - 1];
  const dump = hexRows(cells, evidence.offset, fault ? fault.from : 0);
  const list = el("div.fields",
    nearOnPaper(fields.map(({line}) => line), Math.max(fields.indexOf(fault), 0), "field"));
  const where = el("div.where", "Point at a field or a byte, or use the arrow keys in the fields.");
  const panes = el("div.bytes", dump, list, fields.length && where);
  let current = fault;

  const light = (field) => {
    for (const element of panes.querySelectorAll(".lit")) element.classList.remove("lit");
    for (const element of [field.line, ...field.bytes]) element.classList.add("lit");
    where.textContent = field.where;
    current = field;
  };
  // One stop for the Tab key, however many fields there are.
  if (fields.length) list.tabIndex = 0;
  list.onkeydown = (event) => {
    const step = {ArrowDown: 1, ArrowUp: -1}[event.key];
    const next = step && fields[fields.indexOf(current) + step];
    if (!next) return;
    event.preventDefault();
    light(next);
    bringIntoPane(dump, next.bytes[0]);
    bringIntoPane(list, next.line);
  };
  for (const field of fields) {
    field.line.onmouseenter = () => {
      light(field);
      bringIntoPane(dump, field.bytes[0]);
    };
    for (const cell of field.bytes) {
      cell.onmouseenter = () => {
        light(field);
        bringIntoPane(list, field.line);
      };
    }
  }
  if (fault) {
    requestAnimationFrame(() => {
      bringIntoPane(dump, fault.bytes[0]);
      bringIntoPane(list, fault.line);
    });
  }
  return panes;
}

// The output before, in and after its mark, or null. A stored report may say anything.
function splitAtMark({output: text, outputMark: from = 0, outputMarkSize: size = 0}) {
  const bytes = new TextEncoder().encode(text);
  const continues = (at) => (bytes[at] & 0xc0) === 0x80;
  if (!size || from + size > bytes.length || continues(from) || continues(from + size)) return null;
  const decoder = new TextDecoder("utf-8", {ignoreBOM: true});
  return [[0, from], [from, from + size], [from + size]]
    .map((range) => decoder.decode(bytes.subarray(...range)));
}

// It opens at the wrong characters, or else at its end.
function output(test) {
  if (!test.output) return null;
  const all = [el("div")];
  (splitAtMark(test) ?? [test.output]).forEach((part, place) => {
    part.split("\n").forEach((text, i) => {
      if (i) all.push(el("div"));
      if (text) all.at(-1).append(place === 1 ? el("mark", text) : text);
    });
  });
  const lines = all.filter((line) => line.firstChild);
  const found = lines.findIndex((line) => line.querySelector("mark"));
  const centre = found < 0 ? lines.length - 1 : found;
  const pane = el("pre.output", nearOnPaper(lines, centre, "line"));
  pane.tabIndex = 0;
  requestAnimationFrame(() => {
    if (found < 0) pane.scrollTop = pane.scrollHeight;
    else bringIntoPane(pane, pane.querySelector("mark"));
  });
  return pane;
}
