// The game on the screen lives in the browser's history, so reload and Back lose nothing.
// It has a `table` if it can be edited, and a `source` for as long as it is a file's or the catalog's.

import { Steps } from "./steps.js";

const PREFIX = "#v1="; // links are kept by people: a change needs a new version beside this one
const LONGEST_LINK = 30_000;
const WRITING_PAUSE = 150; // milliseconds; browsers ignore a flood of writes to the history

const steps = new Steps();
// After a reload the step counts, since a write to the history may have been waiting.
let isStepKnown = performance.getEntriesByType("navigation")[0]?.type === "reload";

export function toBase64(bytes) {
  let text = "";
  for (let at = 0; at < bytes.length; at += 8192) {
    text += String.fromCharCode(...bytes.subarray(at, at + 8192));
  }
  return btoa(text);
}

export function fragment({ table, source }) {
  const linked = table ? { table } : source.catalog && { source };
  const text = linked ? toBase64(new TextEncoder().encode(JSON.stringify(linked))) : "";
  return text && text.length < LONGEST_LINK ? PREFIX + text : "";
}

const isTexts = (list, length = list?.length) =>
  Array.isArray(list) && list.length === length && list.every((item) => typeof item === "string");

function isTable({ title, fill, players, rows, columns, A, B }, most) {
  const isSide = (names) => isTexts(names) && names.length > 0 && names.length <= most;
  const isMatrix = (M) =>
    M.length === rows.length && M.every((row) => isTexts(row, columns.length));
  const fills = ["", "zero_sum", ...(rows.length === columns.length ? ["symmetric"] : [])];
  return (
    isTexts([title, ...players], 3) &&
    fills.includes(fill) &&
    [rows, columns].every(isSide) &&
    [A, B].every(isMatrix)
  );
}

/** The game of this entry of the history, or null. Throws if the link is damaged. */
export function recall(mostEdited) {
  steps.goTo((isStepKnown && steps.id) || history.state?.id);
  isStepKnown = false;
  const { game } = steps;
  if (game) return game;
  if (history.state) return structuredClone(history.state.game);
  if (!location.hash) return null;
  const text = atob(decodeURIComponent(location.hash.slice(PREFIX.length)));
  const bytes = Uint8Array.from(text, (character) => character.charCodeAt(0));
  const { table, source } = JSON.parse(new TextDecoder().decode(bytes));
  const sound = table ? isTable(table, mostEdited) : isTexts([source.catalog, source.size]);
  if (!location.hash.startsWith(PREFIX) || !sound) throw new Error("not a game");
  return table ? { table } : { source };
}

let written = -Infinity;
let waiting = null;

export const canUndo = () => Boolean(steps.beside(-1));
export const canRedo = () => Boolean(steps.beside(1));

function write(game, method) {
  const store = (kept) =>
    history[method]({ game: kept, id: steps.id }, "", location.pathname + fragment(game));
  written = performance.now();
  try {
    store(game);
  } catch {
    store(game.table && { table: game.table }); // the browser limits the size
  }
}

/** Write what is waiting. */
function flush() {
  if (waiting) write(waiting, "replaceState");
  waiting = null;
}

/** Undo (-1) or redo (1), after which `recall` gives that game. Back returns to the one before. */
export function travel(direction) {
  flush();
  steps.goTo(steps.beside(direction));
  isStepKnown = true;
  write(steps.game, "pushState");
}

/** With `undoable`, the game before stays as a step, and in an entry of its own. */
export function remember(game, undoable) {
  if (undoable) {
    flush();
    steps.add();
    write(game, "pushState");
  } else if (!waiting && performance.now() - written > WRITING_PAUSE) {
    write(game, "replaceState");
  } else {
    if (!waiting) setTimeout(flush, WRITING_PAUSE);
    waiting = structuredClone(game);
  }
  steps.game = game;
}

addEventListener("popstate", () => (waiting = null)); // it belongs to the entry that was left
