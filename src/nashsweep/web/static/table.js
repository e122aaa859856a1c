// The editable table of payoffs.

import { bothWays, byId, element, note } from "./dom.js";
import { reveal } from "./scrolling.js";

const SIDES = ["rows", "columns"];
const WORDS = ["row", "column"];
const MATRICES = ["A", "B"];
const MARKS = { played: "Played", best: "A best response", dropped: "Dropped" };
const MOST_FAULTS_LISTED = 3;

export class Editor {
  /** `changed(undoable)` is called after each change to the table. */
  constructor(mostEdited, changed) {
    Object.assign(this, { mostEdited, changed });
    byId("title").oninput = ({ target }) =>
      byId("editor").hidden || this.#typed(this.table, "title", target);
    byId("add-row").onclick = () => this.#add(0);
    byId("add-column").onclick = () => this.#add(1);
    byId("table").onkeydown = (event) => this.#move(event);
    for (const fill of ["zero_sum", "symmetric"]) {
      byId(fill).onchange = (event) => {
        this.#switch(event.target.checked ? fill : "");
      };
    }
  }

  show(table) {
    if (table !== this.table) this.beforeSwitch = null;
    this.table = table;
    this.typingIn = null;
    lineUp(table);
    const { rows, columns, fill } = table;
    this.payoffs = MATRICES.map((key, player) =>
      table[key].map((row, i) => row.map((_, j) => this.#payoffInput(player, i, j))),
    );
    this.heads = SIDES.map((key, side) => table[key].map((_, k) => this.#head(side, k)));
    this.cells = rows.map((_, i) =>
      columns.map((_, j) =>
        element(
          "td",
          {},
          this.payoffs.map((inputs) => inputs[i][j]),
        ),
      ),
    );
    const [first, second] = WORDS.map((word, side) =>
      this.#input(`input.player.p${side}`, table.players, side, `Name of the ${word} player`),
    );
    byId("table").replaceChildren(
      element(
        "thead",
        {},
        element("tr", {}, element("td"), element("td", { colSpan: columns.length }, second)),
        element("tr", {}, element("td", {}, first), this.heads[1]),
      ),
      element(
        "tbody",
        {},
        this.cells.map((row, i) => element("tr", {}, this.heads[0][i], row)),
      ),
    );
    const { classList, parentElement } = byId("table");
    classList.remove("dense");
    classList.toggle("dense", parentElement.scrollWidth > parentElement.clientWidth);
    byId("title").value = table.title;
    byId("zero_sum").checked = fill === "zero_sum";
    byId("symmetric").checked = fill === "symmetric";
    byId("symmetric").disabled = rows.length !== columns.length;
    byId("add-row").disabled = rows.length >= this.mostEdited;
    byId("add-column").disabled = columns.length >= this.mostEdited;
    this.#relabel();
  }

  #input(kind, holder, key, ariaLabel) {
    const input = element(kind, { value: holder[key], ariaLabel, spellcheck: false });
    input.autocomplete = input.autocapitalize = "off";
    input.oninput = () => this.#typed(holder, key, input);
    input.onfocus = () => input.select();
    return fitted(input);
  }

  #payoffInput(player, i, j) {
    const input = this.#input(`input.p${player}`, this.table[MATRICES[player]][i], j);
    if (player && this.table.fill) Object.assign(input, { readOnly: true, tabIndex: -1 });
    return input;
  }

  #head(side, k) {
    const names = this.table[SIDES[side]];
    const which = `${WORDS[side]} ${k + 1}`;
    const remove = element("button.remove", { ariaLabel: `Remove ${which}` }, "×");
    Object.assign(remove, { disabled: names.length === 1, onclick: () => this.#remove(side, k) });
    remove.tabIndex = -1; // or a space, typed after Tab, would press it
    const name = this.#input(`input.p${side}`, names, k, `Name of ${which}`);
    name.ariaDescription = `The ${side ? "up" : "left"} arrow leads to Remove.`;
    const content = [element("div", {}, name, remove), element("small")];
    return element("th", { scope: side ? "col" : "row" }, content);
  }

  #relabel() {
    const { players, rows, columns } = this.table;
    for (const name of byId("table").querySelectorAll("th input, .player")) name.title = name.value;
    this.payoffs.forEach((inputs, player) =>
      inputs.forEach((row, i) =>
        row.forEach((input, j) => {
          input.ariaLabel = `${players[player]}'s payoff at ${rows[i]}, ${columns[j]}`;
        }),
      ),
    );
  }

  #typed(holder, key, input) {
    holder[key] = input.value;
    if (holder !== this.table) fitted(input);
    this.#relabel();
    this.changed(input !== this.typingIn); // so Undo takes back one cell at a time
    this.typingIn = input;
  }

  /** If a switch is turned off and nothing was typed meanwhile, B is again what it was. */
  #switch(fill) {
    const { table } = this;
    const kept = table.fill ? this.beforeSwitch : structuredClone(table);
    table.fill = fill;
    if (kept) lineUp(kept, fill);
    const isSame = JSON.stringify(kept?.A) === JSON.stringify(table.A);
    if (!fill && isSame) table.B = kept.B;
    this.beforeSwitch = kept;
    this.#restructured();
  }

  /** Of a payoff or a strategy's name. The names are in row or column -1. */
  placeOf(input) {
    const cell = input.closest("th, tbody td");
    if (!cell) return null;
    const row = cell.closest("tbody") ? cell.parentElement.sectionRowIndex : -1;
    return { row, column: cell.cellIndex - 1, player: Number(input.matches("td .p1")) };
  }

  #inputAt({ row, column, player }) {
    if (row >= 0 && column >= 0) return this.payoffs[player][row][column];
    return (row < 0 ? this.heads[1][column] : this.heads[0][row]).querySelector("input");
  }

  /** Each cell of `lines` is one text or a pair. The table grows. Returns what needs saying. */
  fillFrom(place, lines) {
    const { table, mostEdited } = this;
    const cells = lines.flatMap((line, i) =>
      line.map((texts, j) => [place.row + i, place.column + j, texts]),
    );
    const fitting = cells.filter(([i, j]) => Math.max(i, j) < mostEdited);
    const notes = [];
    if (fitting.length < cells.length) {
      const count = `${cells.length - fitting.length} of the ${cells.length} cells`;
      notes.push(`${count} did not fit, since the table ends at ${mostEdited}×${mostEdited}.`);
    }
    if (table.fill && (place.player || fitting.some(([, , texts]) => texts.length > 1))) {
      table.fill = "";
      notes.push("The switch is now off, since the column player's payoffs were pasted.");
    }
    for (const [i, j, texts] of fitting) {
      while (table.rows.length <= i) this.#grow(0);
      while (table.columns.length <= j) this.#grow(1);
      if (i < 0) table.columns[j] = texts[0];
      else if (j < 0) table.rows[i] = texts[0];
      else if (texts.length > 1) [table.A[i][j], table.B[i][j]] = texts;
      else table[MATRICES[place.player]][i][j] = texts[0];
    }
    this.#restructured();
    this.#inputAt(place).focus();
    return notes;
  }

  #restructured() {
    this.show(this.table);
    this.changed(true);
  }

  /** A symmetric game gains and loses a strategy for both players at once. */
  #sidesWith(side) {
    return this.table.fill === "symmetric" ? [0, 1] : [side];
  }

  #grow(side) {
    const { table } = this;
    for (const each of this.#sidesWith(side)) {
      const names = table[SIDES[each]];
      let number = names.length + 1;
      while (names.includes(String(number))) number++;
      names.push(String(number));
      for (const M of [table.A, table.B]) {
        if (each) M.forEach((row) => row.push("0"));
        else M.push(table.columns.map(() => "0"));
      }
    }
  }

  #add(side) {
    this.#grow(side);
    this.#restructured();
    this.heads[side].at(-1).querySelector("input").focus();
  }

  #remove(side, k) {
    const { table } = this;
    const name = table[SIDES[side]][k];
    if (lineUp(table)) k = table.rows.indexOf(name);
    for (const each of this.#sidesWith(side)) {
      const lists = each ? [table.columns, ...table.A, ...table.B] : [table.rows, table.A, table.B];
      lists.forEach((list) => list.splice(k, 1));
    }
    this.#restructured();
    (this.heads[side][k] ?? this.heads[side].at(-1)).querySelector("input").focus();
  }

  /** The controls as they lie on the screen. Those of a column span both of its payoffs. */
  #lines() {
    const [rows, columns] = this.heads.map((heads) =>
      heads.map((head) => ["button", "input"].map((tag) => head.querySelector(tag))),
    );
    return [
      ...[0, 1].map((k) => [null, null, ...columns.flatMap((head) => [head[k], head[k]])]),
      ...this.cells.map((row, i) => [...rows[i], ...row.flatMap((cell) => [...cell.children])]),
    ];
  }

  /** As in a spreadsheet. Left and right leave a text only from its end, or a selected payoff. */
  #move(event) {
    const { key, target } = event;
    const lines = this.#lines();
    const i = lines.findIndex((line) => line.includes(target));
    if (i < 0 || event.shiftKey || event.altKey || event.ctrlKey || event.metaKey) return;
    const k = lines[i].indexOf(target);
    const { selectionStart: start = 0, selectionEnd: end = 0, value } = target;
    const mayLeave = start === end || target.closest("td");
    const next = {
      ArrowUp: lines[i - 1]?.[k],
      ArrowDown: lines[i + 1]?.[k],
      Enter: target.matches("input") && lines[i + 1]?.[k],
      ArrowLeft: mayLeave && start === 0 && lines[i][k - 1],
      ArrowRight: mayLeave && end === value.length && lines[i][lines[i].lastIndexOf(target) + 1],
    }[key];
    if (next instanceof HTMLElement) {
      event.preventDefault();
      next.focus();
    }
  }

  /** What the server made of the table: bad payoffs, doubtful names, and B if it is filled in. */
  review({ faults, doubts, B }) {
    if (byId("doubts").textContent !== doubts.join(""))
      byId("doubts").replaceChildren(...doubts.map(note)); // or each key would have them read out
    if (this.table.fill) {
      B.forEach((row, i) =>
        row.forEach((text, j) => {
          this.table.B[i][j] = text;
          fitted(Object.assign(this.payoffs[1][i][j], { value: text }));
        }),
      );
    }
    for (const input of this.payoffs.flat(2))
      Object.assign(input, { ariaInvalid: null, title: "" });
    const items = faults.map(({ player, row, column, cause }) => {
      const input = this.payoffs[player][row][column];
      Object.assign(input, { ariaInvalid: "true", title: cause });
      return element("li", {}, `${input.ariaLabel}: ${cause}.`);
    });
    byId("faults").replaceChildren(...items.slice(0, MOST_FAULTS_LISTED));
  }

  /** For each player the strategies that are `played`, `best` or `dropped`; or null. */
  highlight(marks) {
    const has = (side, kind, k) => Boolean(marks?.[side][kind]?.includes(k));
    this.heads.forEach((heads, side) =>
      heads.forEach((head, k) => {
        const kinds = Object.keys(MARKS).filter((kind) => has(side, kind, k));
        head.className = kinds.join(" ");
        const share = marks?.[side].shares?.[marks[side].played.indexOf(k)];
        head.lastChild.replaceChildren(
          element("span", { ariaHidden: "true" }, kinds.includes("best") && "★ "),
          element("span", {}, share && bothWays(share)),
          element(
            "span.unseen",
            {},
            kinds.map((kind) => ` ${MARKS[kind]}.`),
          ),
        );
      }),
    );
    this.cells.forEach((row, i) =>
      row.forEach((cell, j) => {
        cell.classList.toggle("played", has(0, "played", i) && has(1, "played", j));
        cell.classList.toggle("dropped", has(0, "dropped", i) || has(1, "dropped", j));
      }),
    );
    if (marks && marks !== this.marks) reveal(this.#cellsOf(marks));
    this.marks = marks;
  }

  /** Those that are played. In a step of dominance, the first of the strategy that is dropped. */
  #cellsOf(marks) {
    const [rows, columns] = marks.map(({ played, dropped }, side) => {
      if (!dropped) return played;
      const left = this.heads[side].findIndex((_, k) => !dropped.includes(k));
      return played.length ? dropped.slice(-1) : [left];
    });
    return this.cells
      .filter((_, i) => rows.includes(i))
      .flatMap((row) => row.filter((_, j) => columns.includes(j)));
  }
}

/** If a symmetric game's columns have the names of its rows, they are put in the same order. */
function lineUp(table, fill = table.fill) {
  const order = table.rows.map((name) => table.columns.indexOf(name));
  const isMatched = !order.includes(-1) && new Set(order).size === order.length;
  if (fill !== "symmetric" || !isMatched) return false;
  for (const list of [table.columns, ...table.A, ...table.B])
    list.splice(0, list.length, ...order.map((j) => list[j]));
  return true;
}

function fitted(input) {
  input.style.setProperty("--length", input.value.length);
  return input;
}
