// The game and its certificate as files.

import { byId, element, note, saveFile } from "./dom.js";
import { run } from "./requests.js";

const EXTENSIONS = { latex: "tex", lrs: "txt" };

/** `current()` gives the `game` as a request names it, `isTree`, and a `signal` for its end. */
export function offerDownloads(current) {
  offer(byId("certificate"), current, () => [
    current().isTree ? "tree certificate" : "certificate",
    "certificate.json",
  ]);
  offer(byId("save-game"), current, () => {
    const { value } = byId("game-format");
    return [`game ${value}`, `game.${EXTENSIONS[value] ?? value}`];
  });
}

/** A button makes one file at a time. It is not disabled meanwhile, which would cost the focus. */
function offer(button, current, taskAndName) {
  button.onclick = async ({ detail: clicks }) => {
    if (button.ariaDisabled || clicks > 1) return;
    button.ariaDisabled = "true";
    await download(...taskAndName(), current());
    button.ariaDisabled = null;
  };
}

async function download(task, name, { game, signal }) {
  const place = byId("remarks");
  place.replaceChildren();
  const handlers = {
    file: (text) => saveFile(name, text),
    note: (text) => place.append(note(text)),
  };
  try {
    await run(task, game, byId("bars"), signal, handlers);
  } catch (error) {
    if (!signal.aborted) place.replaceChildren(element("p.error", {}, error.message));
  }
}
