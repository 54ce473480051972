// The evidence of a miss: the subject's output, and the hex view of bytes beside their fields.

const BYTES_PER_ROW = 16;
const PRINTED_AROUND_FAULT = 8; // rows, fields and lines

function hexRows(cells, offset, faultAt) {
  const rows = [];
  for (let at = 0; at < cells.length; at += BYTES_PER_ROW) {
    const far = Math.abs(at - faultAt) > PRINTED_AROUND_FAULT * BYTES_PER_ROW;
    rows.push(el(far ? "div.far" : "div",
      el("i", hex(offset + at, 4)), cells.slice(at, at + BYTES_PER_ROW)));
  }
  return el("div.hex", rows);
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
    const line = el(Math.abs(i - fault) > PRINTED_AROUND_FAULT ? "div.far" : "div",
      el("i", hex(offset, 4)), el("span", el("b", name), meaning.slice(name.length)));
    line.tabIndex = 0;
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
  const list = el("div.fields", fields.map(({line}) => line));
  const where = el("div.where", "Point at a field or a byte.");
  const view = el("div.bytes", dump, list, fields.length && where);

  const light = (field) => {
    for (const element of view.querySelectorAll(".lit")) element.classList.remove("lit");
    for (const element of [field.line, ...field.bytes]) element.classList.add("lit");
    where.textContent = field.where;
  };
  for (const field of fields) {
    field.line.onmouseenter = field.line.onfocus = () => {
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
  return view;
}

// It opens at the wrong value, found as fault_find_in_output finds it in C, or else at its end.
function output(test) {
  if (!test.output) return null;
  const words = (test.path && test.actual?.match(/[A-Za-z0-9]{3,}/g)) || [];
  const sought = words.reduce((best, word) => (word.length > best.length ? word : best), "");
  const lines = test.output.split("\n").filter((line) => line.trim());
  const found = sought ? lines.findIndex((line) => line.includes(sought)) : -1;
  const centre = found < 0 ? lines.length - 1 : found;
  const pane = el("pre.output", lines.map((line, i) => {
    const at = line.indexOf(sought);
    return el(Math.abs(i - centre) > PRINTED_AROUND_FAULT ? "div.far" : "div",
      i === found ? [line.slice(0, at), el("mark", sought), line.slice(at + sought.length)] : line);
  }));
  requestAnimationFrame(() => bringIntoPane(pane, pane.children[centre]));
  return pane;
}
