// The game on the screen lives in the browser's history, so reload and Back lose nothing.
// It has a `table`, a `tree` or `types` if it can be edited, perhaps with a `parameter`, and a
// `source` for as long as it is a file's or the catalog's.

import { linkedGame } from "./links.js";
import { Steps } from "./steps.js";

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

export function fragment({ table, tree, types, parameter, source }) {
  const typed = table || types || tree?.isCut === false;
  const named = source?.catalog && { source };
  const linked = typed && !(tree && named) ? { table, tree, types, parameter } : named;
  const text = linked ? toBase64(new TextEncoder().encode(JSON.stringify(linked))) : "";
  const version = tree || types || parameter || source?.asTable ? 2 : 1;
  return text && text.length < LONGEST_LINK ? `#v${version}=${text}` : "";
}

/** The game of this entry of the history, or null. Throws if the link is damaged. */
export function recall(mostEdited) {
  steps.goTo((isStepKnown && steps.id) || history.state?.id);
  isStepKnown = false;
  const { game } = steps;
  if (game) return game;
  if (history.state) return structuredClone(history.state.game);
  if (!location.hash) return null;
  return linkedGame(location.hash, mostEdited);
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
    const { table, tree } = game;
    store(table ? { table } : tree?.isCut === false && { tree }); // the browser limits the size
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
