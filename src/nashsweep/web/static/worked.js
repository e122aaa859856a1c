// A worked solution: sections of paragraphs, equations and tables.

import { element } from "./dom.js";
import { textGrid } from "./grids.js";

export function workedSolution(sections) {
  const shown = sections.map(({ heading, blocks }) => [
    element("h3", {}, heading),
    blocks.map(block),
  ]);
  return element("div.worked", {}, shown);
}

function block({ text, equations, rows }) {
  if (rows) return textGrid(rows);
  if (!equations) return element("p", {}, text);
  const lines = equations.map(([label, formula]) =>
    element("li", {}, label && element("span", {}, `${label}: `), formula),
  );
  return element("ul", {}, lines);
}
