// Joins the parts: whenever the game changes, it is remembered, reviewed and solved.

import { byId, element, note } from "./dom.js";
import { offerDownloads } from "./downloads.js";
import { Maps } from "./maps.js";
import { canRedo, canUndo, fragment, recall, remember, travel } from "./memory.js";
import { Opener } from "./opener.js";
import { pasteInto } from "./pasting.js";
import { post, run } from "./requests.js";
import { Editor } from "./table.js";
import { Tabs } from "./tabs.js";

const TYPING_PAUSE = 150; // milliseconds
const FIRST_TABLE = {
  title: "Bach or Stravinsky",
  players: ["Ann", "Bob"],
  rows: ["Bach", "Stravinsky"],
  columns: ["Bach", "Stravinsky"],
  A: [
    ["3", "0"],
    ["0", "2"],
  ],
  B: [
    ["2", "0"],
    ["0", "3"],
  ],
  fill: "",
};

const menus = await (await fetch("menus")).json();
const editor = new Editor(menus.mostEdited, edited);
const maps = new Maps();
const tabs = new Tabs(highlight);
const opener = new Opener(menus.options, open, () => opening.abort(), () => game.table?.fill);
pasteInto(editor, (text) => opener.read(text));

let game; // see memory.js
let solving = new AbortController();
let opening = new AbortController();

const asked = () => game.source ?? { table: game.table };
const complain = (text) => byId("remarks").replaceChildren(element("p.error", {}, text));

function highlight(marks) {
  (game.table ? editor : maps).highlight(marks);
  byId("legend").hidden = !marks?.[0].best;
}

function showOrigin() {
  const entry = menus.catalog.find(({ name }) => name === game.source?.catalog);
  byId("family").hidden = !entry;
  byId("catalog").value = entry?.name ?? "";
  byId("about").textContent = entry?.about;
  byId("size").parentElement.hidden = !entry?.size;
  byId("size").value = game.source?.size ?? "";
  byId("notes").replaceChildren(...(game.notes ?? []).map(note));
}

function show(next, undoable) {
  game = next;
  byId("title").hidden = byId("editor").hidden = !game.table;
  byId("heading").hidden = byId("maps").hidden = Boolean(game.table);
  if (game.table) editor.show(game.table);
  else maps.show(game.picture);
  byId("faults").replaceChildren();
  changed(undoable, 0);
}

function edited(undoable) {
  opening.abort();
  const notes = game.picture?.isTree ? ["This is now a table. Undo brings back its tree."] : [];
  game = { table: game.table, notes };
  changed(undoable, TYPING_PAUSE);
}

function changed(undoable, pause) {
  solving.abort();
  const { signal } = (solving = new AbortController());
  remember(game, undoable);
  byId("undo").disabled = !canUndo();
  byId("redo").disabled = !canRedo();
  byId("link").disabled = !fragment(game);
  byId("remarks").replaceChildren();
  showOrigin();
  tabs.wait();
  solve(signal, pause).catch((error) => signal.aborted || tabs.say(error.message));
}

async function solve(signal, pause) {
  const rested = new Promise((resolve) => setTimeout(resolve, pause));
  if (game.table) {
    const review = await (await post("review", game.table, signal)).json();
    signal.throwIfAborted();
    editor.review(review);
    if (game.table.fill) remember(game, false);
    if (review.faults.length)
      throw new Error("There is no answer until the marked payoffs are numbers.");
  }
  await rested;
  signal.throwIfAborted();
  tabs.solve(asked(), signal);
}

/** Throws if the source cannot be read. The game on the screen then stays. */
async function open(source, undoable = true) {
  opening.abort();
  const notes = [];
  await run("open", source, byId("bars"), (opening = new AbortController()).signal, {
    note: (text) => notes.push(text),
    opened({ table, ...picture }) {
      if (table && source.files) notes.unshift(picture.heading + ".");
      if (table)
        table.fill = ["zero_sum", "symmetric"].find((fill) => source.options?.[fill]) ?? "";
      show({ table, picture, source, notes }, undoable);
    },
  });
}

function openFromCatalog(name, size, undoable) {
  open({ catalog: name, size: String(size ?? "") }, undoable).catch((error) => {
    if (error.name === "AbortError") return;
    showOrigin();
    complain(error.message);
  });
}

function restore() {
  opening.abort();
  let stored = null;
  let damaged = false;
  try {
    stored = recall(menus.mostEdited);
  } catch {
    damaged = true;
  }
  show(stored?.table || stored?.picture ? stored : { table: structuredClone(FIRST_TABLE) }, false);
  if (stored?.source && !stored.picture)
    openFromCatalog(stored.source.catalog, stored.source.size, false);
  if (damaged) complain("The link is damaged or cut short, so this is not its game.");
}

byId("catalog").append(
  ...menus.catalog.map(({ name }) => element("option", { value: name }, name.replaceAll("_", " "))),
);
byId("catalog").onchange = ({ target }) => {
  const entry = menus.catalog.find(({ name }) => name === target.value);
  if (entry) openFromCatalog(entry.name, entry.size);
};
byId("size").onchange = ({ target }) => openFromCatalog(game.source.catalog, target.value);
byId("family").onsubmit = (event) => event.preventDefault();
for (const [id, step] of [
  ["undo", -1],
  ["redo", 1],
]) {
  byId(id).onclick = () => {
    travel(step);
    restore();
  };
}
offerDownloads(() => ({ game: asked(), signal: solving.signal }));
byId("link").onclick = () =>
  navigator.clipboard.writeText(`${location.origin}/${fragment(game)}`).then(
    () =>
      byId("remarks").replaceChildren(
        note("Copied. It opens wherever nashsweep serve is running."),
      ),
    () => complain("The browser would not copy; the link is in its address bar."),
  );
addEventListener("popstate", restore);
restore();
