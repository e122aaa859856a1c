// Brings cells of the table into view. The page stays put, so that the answer does too.

import { byId } from "./dom.js";

const MARGIN = 8; // pixels

/** How far to scroll so that a span lies within bounds. If it is too long, its start does. */
const distance = (start, end, low, high) =>
  Math.min(start - low - MARGIN, Math.max(0, end - high + MARGIN));

/** `cells` are in the order of reading, and fill the corners of a rectangle. */
export function reveal(cells) {
  if (!cells.length) return;
  const [card, frame] = [byId("game"), byId("table").parentElement];
  const [first, last, names, across, down] = [
    cells[0],
    cells.at(-1),
    frame.querySelector("tbody th"), // which stays at the left, over the payoffs
    frame,
    card,
  ].map((each) => each.getBoundingClientRect());
  frame.scrollLeft += distance(first.left, last.right, names.right, across.right);
  const [top, bottom] = [Math.max(down.top, 0), Math.min(down.bottom, innerHeight)];
  card.scrollTop += distance(first.top, last.bottom, top, bottom);
}
