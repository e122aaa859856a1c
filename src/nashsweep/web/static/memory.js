// The game on the screen lives in the browser's history, so reload and Back lose nothing.
// It has a `table`, a `tree` or `types` if it can be edited, perhaps with a `parameter`, and a
// `source` for as long as it is a file's or the catalog's.

import { linkedGame } from "./links.js";

const LONGEST_LINK = 30_000;
const WRITING_PAUSE = 150; // milliseconds; browsers ignore a flood of writes to the history
const LATEST = "table"; // in the tab's storage, since a reload may come within that pause

let isReloading = performance.getEntriesByType("navigation")[0]?.type === "reload";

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

function withStorage(use) {
  try {
    return use(sessionStorage);
  } catch {
    return null; // it is full or switched off, which leaves the history
  }
}

/** The game of this entry of the history, or null. Throws if the link is damaged. */
export function recall(mostEdited) {
  const latest = isReloading && withStorage((storage) => storage.getItem(LATEST));
  isReloading = false;
  if (latest) return JSON.parse(latest);
  if (history.state) return structuredClone(history.state.game);
  if (!location.hash) return null;
  return linkedGame(location.hash, mostEdited);
}

const depth = () => history.state?.depth ?? 0;
let deepest = 0;
let written = -Infinity;
let waiting = null;

export const canUndo = () => depth() > 0;
export const canRedo = () => depth() < deepest;

function write(game, method, depth) {
  const store = (kept) =>
    history[method]({ game: kept, depth }, "", location.pathname + fragment(game));
  written = performance.now();
  try {
    store(game);
  } catch {
    store(game.table ? { table: game.table } : game.tree?.isCut === false && { tree: game.tree }); // the browser limits the size
  }
}

/** Write what is waiting. */
export function flush() {
  if (waiting) write(waiting, "replaceState", depth());
  waiting = null;
}

/** With `undoable`, the game before stays in an entry of its own. */
export function remember(game, undoable) {
  withStorage((storage) => {
    storage.removeItem(LATEST);
    if (!game.source) storage.setItem(LATEST, JSON.stringify(game));
  });
  if (undoable) {
    flush();
    write(game, "pushState", (deepest = depth() + 1));
  } else if (!waiting && performance.now() - written > WRITING_PAUSE) {
    write(game, "replaceState", depth());
  } else {
    if (!waiting) setTimeout(flush, WRITING_PAUSE);
    waiting = structuredClone(game);
  }
}

addEventListener("popstate", () => {
  waiting = null; // it belongs to the entry that was left
  deepest = Math.max(deepest, depth());
});
