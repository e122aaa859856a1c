// The tables of an answer.

import { bothWays, element } from "./dom.js";

/** A text from the server: a string, or a pair with fractions and with decimals. */
export const worded = (text) => (Array.isArray(text) ? bothWays(text) : text);

export function grid(kind, headings, rows = []) {
  const heads = headings.map((heading) => element("th", { scope: "col" }, heading));
  return element(
    kind,
    {},
    element("thead", {}, element("tr", {}, heads)),
    element("tbody", {}, rows),
  );
}

/** A table of texts, whose first row is its header. */
export function textGrid([header, ...rows]) {
  const cell = (text) => element("td", {}, worded(text));
  const lines = rows.map((row) => element("tr", {}, row.map(cell)));
  return element("div.wide", {}, grid("table", header.map(worded), lines));
}

/** Lines that can be chosen, with a column for each player. */
export function listing(players, rows, ...further) {
  const names = players.map((name, player) => element(`span.p${player}`, {}, name));
  return grid("table.choices", ["#", ...names, ...further], rows);
}
