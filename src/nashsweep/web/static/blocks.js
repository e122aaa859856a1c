// The blocks of an answer's document, as web/views.py sends them.

import { bothWays, element } from "./dom.js";

/** A text from the server: a string, or a pair with fractions and with decimals. */
export const worded = (text) => bothWays(Array.isArray(text) ? text : [text, text]);

/** `toggle(element, marks)` is called when a line or a profile is chosen. */
export function block(view, toggle) {
  if (view.lines) return choices(view, toggle);
  if (view.rows) return textGrid(view);
  if (view.profiles) return profiles(view.profiles, toggle);
  if (view.equations) return equations(view.equations);
  if (view.heading) return element("h3", {}, view.heading);
  return element(view.remark ? "p.hint" : "p.text", {}, worded(view.remark ?? view.text));
}

function grid(kind, headings, rows) {
  const heads = headings.map((heading) => element("th", { scope: "col" }, heading));
  return element(
    kind,
    {},
    element("thead", {}, element("tr", {}, heads)),
    element("tbody", {}, rows),
  );
}

const cell = (text) => element("td", {}, worded(text));

function textGrid({ caption, header, rows }) {
  const lines = rows.map((row) => element("tr", {}, row.map(cell)));
  const table = element("div.wide", {}, grid("table", header.map(worded), lines));
  if (!caption) return table;
  return element("details", { open: true }, element("summary", {}, worded(caption)), table);
}

function choices({ header, lines, byPlayer }, toggle) {
  const heads = header.map((text, k) => element(byPlayer ? `span.p${k}` : "span", {}, text));
  const rows = lines.map((line) => choice(line, toggle));
  const table = grid("table.choices", ["#", ...heads], rows);
  return byPlayer ? table : element("div.wide", {}, table);
}

export function choice({ label, marks, cells, sides, above }, toggle) {
  const side = ({ play, payoff }, player) =>
    element(
      "td",
      {},
      above && element("small", {}, player ? "\u00a0" : worded(above)),
      worded(play),
      element(`small.p${player}`, {}, "gets ", worded(payoff)),
    );
  const ariaLabel = `Show ${label || "this equilibrium"} in the ${marks.path ? "tree" : "table"}`;
  const button = element("button", { ariaPressed: "false", ariaLabel }, label || "•");
  const head = element("th", { scope: "row" }, button);
  const row = element("tr", {}, head, sides?.map(side) ?? cells.map(cell));
  row.onclick = () => toggle(row, marks);
  return row;
}

function profiles(all, toggle) {
  const buttons = all.map(({ label, marks }) => {
    const button = element("button", { ariaPressed: "false" }, `Show ${label} in the table`);
    button.onclick = () => toggle(button, marks);
    return button;
  });
  return element("div.tools", {}, buttons);
}

function equations(lines) {
  const items = lines.map(([label, formula]) =>
    element("li", {}, label && element("span", {}, `${label}: `), formula),
  );
  return element("ul.equations", {}, items);
}
