// The answer to one question, from its first event to its last.

import { bothWays, element, note } from "./dom.js";
import { Files } from "./files.js";
import { grid, listing, textGrid, worded } from "./grids.js";
import { picture } from "./picture.js";
import { run } from "./requests.js";
import { workedSolution } from "./worked.js";

export class Panel {
  /**
   * `changed(panel)` is called when its run starts or ends, or a line in it is chosen.
   * `further` has handlers for other kinds of events. Each gets the event's data and the panel.
   */
  constructor(task, game, signal, changed, further = {}) {
    Object.assign(this, { task, game, signal, changed, further });
    this.element = element("div.panel");
    this.#ask();
  }

  async #ask() {
    const [status, body, notes] = [
      element("div", { role: "status" }),
      element("div"),
      element("div"),
    ];
    this.element.replaceChildren(status, notes, body);
    this.element.ariaBusy = "true";
    this.marks = null;
    this.changed(this);
    const verdict = (kind, text) =>
      status.replaceChildren(element(`p.verdict.${kind}`, {}, element("span", {}, worded(text))));
    const again = element("button", { onclick: () => this.#ask() }, "Run again");
    const files = new Files(this.task.replaceAll(" ", "-"));
    const conclude = ({ verdict: text, complete = true, remarks }, ...content) => {
      verdict(complete ? "complete" : "partial", text);
      if (!complete) status.firstChild.append(again);
      body.replaceChildren(
        ...content.filter(Boolean),
        ...remarks.map((r) => element("p.hint", {}, worded(r))),
        files.element,
      );
      this.#choose(null, null);
    };
    let early = null;
    const handlers = {
      note: (text) => notes.append(note(text)),
      early: ({ players, items }) => {
        if (!early) {
          verdict("partial", "The first equilibria that were found. This list is PARTIAL.");
          body.append((early = listing(players)));
        }
        early.tBodies[0].append(...items.map((item) => this.#row(item)));
      },
      answer: (answer) => {
        const table = listing(
          answer.players,
          answer.items.map((item) => this.#row(item)),
        );
        conclude(
          answer,
          answer.items.length && table,
          answer.behaviour && behaviour(answer.behaviour),
        );
      },
      indices: ({ lines, remark }) => {
        const { rows } = body.querySelector("tbody");
        for (const [line, text] of lines) rows[line].cells[0].append(element("small", {}, text));
        files.element.before(element("p.hint", {}, remark));
      },
      part: (texts) => files.add(texts),
      files: (texts) => {
        files.complete(texts);
        if (!body.contains(files.element)) body.append(files.element);
      },
      dominance: (result) => conclude(result, result.steps.length && this.#steps(result)),
      correlated: (result) => conclude(result, this.#drawn(result)),
      profile: (result) => conclude(result, textGrid(result.rows), this.#profiles(result)),
      worked: (sections) => body.append(workedSolution(sections)),
      picture: (drawn) => body.append(picture(drawn)),
    };
    for (const [kind, handle] of Object.entries(this.further)) {
      handlers[kind] = (data) => handle(data, this);
    }
    try {
      await run(this.task, this.game, this.element, this.signal, handlers);
    } catch (error) {
      const text = error.message.replace(/^./, (first) => first.toUpperCase());
      status.append(element("p.verdict.failed", {}, text, again));
    }
    files.close();
    this.element.ariaBusy = null;
    this.changed(this);
  }

  get running() {
    return Boolean(this.element.ariaBusy);
  }

  stop() {
    this.element.querySelector(".running button")?.click();
  }

  #choose(row, marks) {
    for (const button of this.element.querySelectorAll("[aria-pressed]")) {
      button.ariaPressed = String(Boolean(row?.contains(button)));
    }
    this.marks = marks;
    this.changed(this);
  }

  /** A click lights up the table, and another puts it out. */
  #toggle(row, marks) {
    if (this.marks === marks) this.#choose(null, null);
    else this.#choose(row, marks);
  }

  #choosable(label, marks, ...cells) {
    const ariaLabel = `Show ${label || "this equilibrium"} in the ${marks.path ? "tree" : "table"}`;
    const button = element("button", { ariaPressed: "false", ariaLabel }, label || "•");
    const row = element("tr", {}, element("th", { scope: "row" }, button), cells);
    row.onclick = () => this.#toggle(row, marks);
    return row;
  }

  #row({ label, plays, payoffs, marks, above }) {
    const cells = plays.map((play, player) =>
      element(
        "td",
        {},
        above && element("small", {}, player ? "\u00a0" : above),
        bothWays(play),
        element(`small.p${player}`, {}, "gets ", bothWays(payoffs[player])),
      ),
    );
    return this.#choosable(label, marks, cells);
  }

  #drawn({ players, cells }) {
    const rows = cells.map(({ names, share, marks }, k) => {
      const texts = [...names.map((name) => [name, name]), share];
      const columns = texts.map((text) => element("td", {}, bothWays(text)));
      return this.#choosable(String(k + 1), marks, columns);
    });
    return element("div.wide", {}, listing(players, rows, "Probability"));
  }

  #profiles({ profiles }) {
    const buttons = profiles.map(({ label, marks }) => {
      const button = element("button", { ariaPressed: "false" }, `Show ${label} in the table`);
      button.onclick = () => this.#toggle(button, marks);
      return button;
    });
    return element("div.tools", {}, buttons);
  }

  #steps({ players, steps }) {
    const rows = steps.map(({ player, name, by, support }, k) => {
      const marks = [0, 1].map((side) => ({
        dropped: steps
          .slice(0, k + 1)
          .filter((s) => s.player === side)
          .map((s) => s.strategy),
        played: side === player ? support : [],
      }));
      const drops = element(
        "td",
        {},
        element(`span.p${player}`, {}, players[player]),
        " drops ",
        name,
      );
      return this.#choosable(String(k + 1), marks, drops, element("td", {}, bothWays(by)));
    });
    return grid("table.choices", ["#", "Step", "Dominated by"], rows);
  }
}

function behaviour({ caption, rows }) {
  return element("details", { open: true }, element("summary", {}, caption), textGrid(rows));
}
