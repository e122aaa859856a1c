// A Bayesian or signalling game, as one table of payoffs for each type.

import { element } from "./dom.js";
import { field } from "./fields.js";

const SIDES = ["rows", "columns"];
const WORDS = ["row", "column"];
const KINDS = {
  row: "Both move at once; the row player knows the type",
  column: "Both move at once; the column player knows the type",
  signalling: "The row player knows the type, and is seen to move first",
};

const texts = (rows) => rows.map((row) => row.split(" "));
const type = (name, prior, A, B) => ({ name, prior, A: texts(A), B: texts(B) });

export const EXAMPLES = {
  bayesian: {
    kind: "row",
    title: "Entry with a private cost",
    players: ["Incumbent", "Entrant"],
    rows: ["Build", "Wait"],
    columns: ["Enter", "Stay out"],
    types: [
      type("high cost", "1/3", ["0 2", "2 3"], ["-1 0", "1 0"]),
      type("low cost", "2/3", ["3 5", "2 3"], ["-1 0", "1 0"]),
    ],
  },
  signalling: {
    kind: "signalling",
    title: "Beer and quiche",
    players: ["Sender", "Receiver"],
    rows: ["beer", "quiche"],
    columns: ["duel", "walk"],
    types: [
      type("strong", "9/10", ["1 3", "0 2"], ["0 1", "0 1"]),
      type("weak", "1/10", ["0 2", "1 3"], ["1 0", "1 0"]),
    ],
  },
};

export class TypesEditor {
  /** `typed(input)` is called after each change, with null if the shape has changed. */
  constructor(place, most, typed) {
    Object.assign(this, { place, most, typed });
  }

  show(game) {
    Object.assign(this, { game, fields: [], echoes: SIDES.map((key) => game[key].map(() => [])) });
    const options = Object.keys(KINDS).map((value) => element("option", { value }, KINDS[value]));
    const kind = element("select", { ariaLabel: "Who knows the type" }, options);
    kind.value = game.kind;
    kind.onchange = () => this.#reshape(kind.ariaLabel, () => (game.kind = kind.value));
    const players = WORDS.map((word, side) =>
      field(`input.p${side}`, game.players, side, `Name of the ${word} player`, this.#renamed),
    );
    this.place.replaceChildren(
      element("div.tools", {}, players[0], "and", players[1], kind),
      element(
        "div.tables",
        {},
        game.types.map((each, k) => this.#table(each, k)),
      ),
      element(
        "div.tools",
        {},
        this.#button("+ Type", "Add a type", game.types.length < this.most, () => this.#addType()),
        SIDES.map((key, side) =>
          this.#button(
            side ? "+ Column" : "+ Row",
            `Add a ${WORDS[side]}`,
            game[key].length < this.most,
            () => this.#addMove(side),
          ),
        ),
      ),
    );
    this.#relabel();
  }

  /** As `pasteInto` knows it. */
  get table() {
    return this.game;
  }

  placeOf(input) {
    return input.place;
  }

  /** Each cell has one text, or one for each player. Gives notes on what did not fit. */
  fillFrom({ own, row, column, player }, lines) {
    const fits = (i, j) => own.A[row + i]?.[column + j] !== undefined;
    lines.forEach((cells, i) =>
      cells.forEach((texts, j) => {
        const matrices = texts.length > 1 ? [own.A, own.B] : [player ? own.B : own.A];
        if (fits(i, j)) matrices.forEach((M, k) => (M[row + i][column + j] = texts[k]));
      }),
    );
    this.show(this.game);
    this.typed(null);
    const isWhole = lines.every((cells, i) => fits(i, cells.length - 1));
    return isWhole ? [] : ["Some cells did not fit. Add rows or columns, and paste again."];
  }

  #renamed = (input) => {
    this.#relabel();
    this.typed(input);
  };

  #relabel() {
    const { game } = this;
    for (const input of this.fields) input.ariaLabel = input.describe();
    this.echoes.forEach((names, side) =>
      names.forEach((each, k) => each.forEach((echo) => (echo.textContent = game[SIDES[side]][k]))),
    );
  }

  #number(kind, holder, key, describe) {
    const input = Object.assign(field(kind, holder, key, "", this.typed), { describe });
    this.fields.push(input);
    return input;
  }

  #button(text, ariaLabel, enabled, change) {
    const onclick = () => this.#reshape(ariaLabel, change);
    return element("button", { ariaLabel, onclick, disabled: !enabled }, text);
  }

  #reshape(label, change) {
    change();
    this.show(this.game);
    const controls = [...this.place.querySelectorAll("button:enabled, select")];
    (controls.find((each) => each.ariaLabel === label) ?? controls[0]).focus();
    this.typed(null);
  }

  /** The moves are named in the first type's table. */
  #head(side, k, isFirst) {
    const names = this.game[SIDES[side]];
    const which = `${WORDS[side]} ${k + 1}`;
    const content = isFirst
      ? field(`input.p${side}`, names, k, `Name of ${which}`, this.#renamed)
      : element(`bdi.p${side}`);
    if (!isFirst) this.echoes[side][k].push(content);
    const remove = () => this.#removeMove(side, k);
    const button = isFirst && this.#button("×", `Remove ${which}`, names.length > 1, remove);
    return element("th", { scope: side ? "col" : "row" }, button, content);
  }

  #table(own, number) {
    const { game } = this;
    const remove = () => game.types.splice(number, 1);
    const caption = element(
      "caption",
      {},
      this.#button("×", `Remove type ${number + 1}`, game.types.length > 1, remove),
      field("input", own, "name", `Name of type ${number + 1}`, this.#renamed),
      " with probability ",
      this.#number("input", own, "prior", () => `Probability of ${own.name}`),
    );
    const heads = game.columns.map((_, j) => this.#head(1, j, !number));
    const cell = (i, j) =>
      [own.A, own.B].map((M, player) => {
        const where = () => `${own.name}, ${game.rows[i]}, ${game.columns[j]}`;
        const describe = () => `${game.players[player]}'s payoff at ${where()}`;
        const input = this.#number(`input.p${player}`, M[i], j, describe);
        return Object.assign(input, { place: { own, row: i, column: j, player } });
      });
    const line = (i) => [
      this.#head(0, i, !number),
      game.columns.map((_, j) => element("td", {}, cell(i, j))),
    ];
    const lines = [[element("th"), heads], ...game.rows.map((_, i) => line(i))];
    return element(
      "table",
      {},
      caption,
      lines.map((cells) => element("tr", {}, cells)),
    );
  }

  #addType() {
    const { types } = this.game;
    types.push({ ...structuredClone(types.at(-1)), name: `type ${types.length + 1}`, prior: "0" });
  }

  #matrices() {
    return this.game.types.flatMap(({ A, B }) => [A, B]);
  }

  #addMove(side) {
    const names = this.game[SIDES[side]];
    names.push(String(names.length + 1));
    for (const M of this.#matrices()) {
      if (side) M.forEach((row) => row.push("0"));
      else M.push(this.game.columns.map(() => "0"));
    }
  }

  #removeMove(side, k) {
    const lists = side ? this.#matrices().flat() : this.#matrices();
    [this.game[SIDES[side]], ...lists].forEach((list) => list.splice(k, 1));
  }
}
