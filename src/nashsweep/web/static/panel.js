// The answer to one question, from its first event to its last.

import { block, choice, worded } from "./blocks.js";
import { element, note } from "./dom.js";
import { Files } from "./files.js";
import { picture } from "./picture.js";
import { run } from "./requests.js";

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
    const toggle = (row, marks) => this.#toggle(row, marks);
    let early = null;
    const handlers = {
      note: (text) => notes.append(note(text)),
      early: (view) => {
        if (early) return early.tBodies[0].append(choice(view.lines[0], toggle));
        verdict("partial", "The first equilibria that were found. This list is PARTIAL.");
        body.append((early = block(view, toggle)));
      },
      answer: ({ verdict: text, complete, blocks }) => {
        if (text) verdict(complete ? "complete" : "partial", text);
        if (!complete) status.firstChild.append(again);
        body.replaceChildren(...blocks.map((view) => block(view, toggle)), files.element);
        this.#choose(null, null);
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
}
