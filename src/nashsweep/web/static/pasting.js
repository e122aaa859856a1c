// Several cells that are pasted into the table fill it from there, as in a spreadsheet.

import { byId, note } from "./dom.js";
import { post } from "./requests.js";

const LONGEST_BLOCK = 100_000; // characters; a longer text can only be a game

/** `openGame(text)` gets what the server takes for a whole game. */
export function pasteInto(holder, editor, openGame) {
  holder.onpaste = async (event) => {
    const text = event.clipboardData.getData("text/plain");
    const place = editor.placeOf(event.target);
    if (!place || !/[\t\n\r]/.test(text.trim()) || text.length > LONGEST_BLOCK) return;
    event.preventDefault();
    event.stopPropagation();
    const { table } = editor;
    const { row, column, player } = place;
    const payoff = player ? "B" : table.fill ? "fill" : "A";
    const into = row < 0 ? "columns" : column < 0 ? "rows" : payoff;
    const say = (notes) => byId("notes").append(...notes.map(note));
    try {
      const first = row <= 0 && column <= 0;
      const block = await (await post("cells", { text, into, first })).json();
      if (table !== editor.table) return;
      if (block) say([...block.notes, ...editor.fillFrom(place, block.lines)]);
      else openGame(text);
    } catch (error) {
      say([error.message]);
    }
  };
}
