// Joins the parts: whenever the game changes, it is remembered, reviewed and solved.

import { byId, element, note } from "./dom.js";
import { offerDownloads } from "./downloads.js";
import { Forms } from "./forms.js";
import { canRedo, canUndo, fragment, recall, remember, travel } from "./memory.js";
import { Opener } from "./opener.js";
import { Parameter } from "./parameter.js";
import { pasteInto } from "./pasting.js";
import { run } from "./requests.js";
import { Tabs } from "./tabs.js";
import { EXAMPLES } from "./types.js";

const TYPING_PAUSE = 150; // milliseconds
const SLIDING_PAUSE = 30;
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
const forms = new Forms(menus.mostEdited, edited);
const highlight = (marks) => forms.highlight(marks);
const tabs = new Tabs(highlight);
const parameter = new Parameter(forms.typed, moved, highlight);
const opener = new Opener(menus.options, open, () => opening.abort(), () => game.table?.fill);
pasteInto(byId("table"), forms.editor, (text) => opener.read(text));
pasteInto(byId("types"), forms.types, (text) => opener.read(text));

let game; // see memory.js
let solving = new AbortController();
let atValue = new AbortController(); // of the answers at the slider's value
let opening = new AbortController();

const isTree = () => Boolean(game.tree ?? game.types);
const typed = ({ table, tree, types }) => (table ? { table } : tree ? { tree } : { types });
const asked = () => game.source ?? { ...typed(game), values: game.parameter && parameter.values };
const complain = (text) => byId("remarks").replaceChildren(element("p.error", {}, text));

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
  forms.show((game = next));
  parameter.forget();
  if (isTree()) byId("game-format").value = "efg";
  changed(undoable, 0);
}

function edited(undoable) {
  opening.abort();
  const notes = game.picture?.isTree ? ["This is now a table. Undo brings back its tree."] : [];
  game = { ...typed(game), parameter: game.parameter, notes };
  changed(undoable, TYPING_PAUSE);
}

function changed(undoable, pause) {
  solving.abort();
  atValue.abort();
  const { signal } = (solving = new AbortController());
  remember(game, undoable);
  byId("undo").disabled = !canUndo();
  byId("redo").disabled = !canRedo();
  byId("link").disabled = !fragment(game);
  byId("remarks").replaceChildren();
  showOrigin();
  tabs.wait();
  parameter.wait();
  solve(signal, pause).catch((error) => signal.aborted || tabs.say(error.message));
}

async function solve(signal, pause) {
  const rested = new Promise((resolve) => setTimeout(resolve, pause));
  const { isSound, symbols } = await forms.review(signal);
  if (game.table?.fill) remember(game, false);
  if (!isSound) {
    parameter.show(undefined, []);
    throw new Error("There is no answer until the marked payoffs are numbers.");
  }
  game.parameter = parameter.show(game.parameter, symbols);
  await rested;
  signal.throwIfAborted();
  if (!game.parameter) return answer(signal);
  parameter.solve(typed(game), signal, () => tabs.say("There is no answer; the reason is below."));
}

function answer(signal) {
  tabs.solve(asked(), signal, isTree() ? "tree" : "table");
  if (game.types) forms.drawTypes(asked(), signal);
}

function moved() {
  atValue.abort();
  const { signal } = (atValue = new AbortController());
  remember(game, false);
  tabs.wait();
  setTimeout(() => signal.aborted || answer(signal), SLIDING_PAUSE);
}

/** Throws if the source cannot be read. The game on the screen then stays. */
async function open(source, undoable = true) {
  opening.abort();
  const values = Object.entries(source.values ?? {}).map((pair) => pair.join(" = "));
  const notes = values.length ? [`These are the payoffs at ${values.join(", ")}.`] : [];
  await run("open", source, byId("bars"), (opening = new AbortController()).signal, {
    note: (text) => notes.push(text),
    opened({ table, tree, hasSymbol, ...picture }) {
      if ((table || tree?.isCut === false) && source.files) notes.unshift(picture.heading + ".");
      if (table)
        table.fill = ["zero_sum", "symmetric"].find((fill) => source.options?.[fill]) ?? "";
      // With a symbol, only the texts on the screen can say what the game is.
      const kept = hasSymbol ? {} : { picture, source };
      show({ table, tree, ...kept, notes }, undoable);
    },
  });
}

function openFromCatalog(name, size, undoable, asTable) {
  open({ catalog: name, size: String(size ?? ""), asTable }, undoable).catch((error) => {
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
  const isWhole = ["table", "tree", "types", "picture"].some((form) => stored?.[form]);
  show(isWhole ? stored : { table: structuredClone(FIRST_TABLE) }, false);
  if (stored?.source && !stored.picture)
    openFromCatalog(stored.source.catalog, stored.source.size, false, stored.source.asTable);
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
byId("new").onchange = ({ target }) => {
  opening.abort();
  if (target.value) show({ types: structuredClone(EXAMPLES[target.value]) }, true);
  target.value = "";
};
byId("as-table").onclick = () =>
  open({ ...asked(), asTable: true }).catch((e) => e.name === "AbortError" || complain(e.message));
offerDownloads(() => ({ game: asked(), isTree: isTree(), signal: solving.signal }));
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
