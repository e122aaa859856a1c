// The tabs. A question is asked when it is first shown, and runs on behind the others.

import { byId, element } from "./dom.js";
import { Panel } from "./panel.js";
import { TABS } from "./questions.js";

const MOST_RUNNING = 3; // which leaves one of the server's places for a download

export class Tabs {
  #tabs = TABS.map((tab) => this.#built(tab));
  #panels = new Map();
  #waiting = false; // whether the chosen question waits for another to end
  #form = "table";
  #chosen = {}; // the tab, for each form
  #lit = null; // so that a late answer does not put out a line chosen among the regimes

  constructor(highlight) {
    this.highlight = highlight;
    byId("tabs").append(...this.#tabs.map((tab) => tab.button));
    byId("meaning").before(...this.#tabs.map((tab) => tab.select));
    byId("decimals").onchange = ({ target }) =>
      document.body.classList.toggle("decimals", target.checked);
    this.#select();
  }

  /** The old answer fades until the new one comes, so that typing does not make the page jump. */
  wait() {
    this.game = null;
    this.#waiting = false;
    this.#panels.clear();
    byId("panel").inert = true;
    this.highlight((this.#lit = null));
  }

  say(text) {
    this.#put(element("p.verdict.failed", {}, text));
  }

  /** Only the questions for this form of game are offered. */
  solve(game, signal, form = "table") {
    Object.assign(this, { game, signal });
    this.#form = form;
    this.#select();
  }

  #built(definition) {
    const { id, label, menu, questions } = definition;
    const button = element("button", { id: `${id}-tab`, role: "tab" }, label);
    const options = questions.map((each) => element("option", { value: each.task }, each.label));
    const select = element("select", { ariaLabel: menu }, options);
    const tab = { ...definition, button, select };
    button.setAttribute("aria-controls", "panel");
    button.onclick = select.onchange = () => this.#select(tab);
    button.onkeydown = ({ key }) => {
      const step = { ArrowLeft: -1, ArrowRight: 1 }[key];
      const offered = this.#offered();
      if (step) offered.at((offered.indexOf(tab) + step) % offered.length).button.focus();
    };
    return tab;
  }

  #offered() {
    return this.#tabs.filter((tab) => tab.form === this.#form);
  }

  #put(content) {
    byId("panel").replaceChildren(content);
    byId("panel").inert = false;
  }

  #select(tab = this.#chosen[this.#form] ?? this.#offered()[0]) {
    this.#chosen[this.#form] = tab;
    for (const each of this.#tabs) {
      const hidden = each.form !== this.#form;
      const chosen = each === tab;
      Object.assign(each.button, { hidden, ariaSelected: `${chosen}`, tabIndex: chosen ? 0 : -1 });
      each.select.hidden = !(chosen && each.menu);
    }
    const { task, label, meaning } = tab.questions[tab.select.selectedIndex];
    byId("panel").setAttribute("aria-labelledby", tab.button.id);
    byId("meaning").textContent = meaning ?? tab.meaning;
    if (!this.game) return;
    this.#waiting = !this.#panels.has(task) && this.#running().length >= MOST_RUNNING;
    if (this.#waiting) return this.#offerStops();
    if (!this.#panels.has(task)) {
      const panel = new Panel(task, this.game, this.signal, (changed) => this.#follow(changed));
      this.#panels.set(task, Object.assign(panel, { tab, label }));
    }
    const panel = this.#panels.get(task);
    this.#put(panel.element);
    this.#follow(panel);
  }

  #offerStops() {
    const text = "This question starts when another ends. Stop one, or wait for it.";
    const stops = this.#running().map((panel) =>
      element("button", { onclick: () => panel.stop() }, `Stop “${panel.label}”`),
    );
    this.highlight((this.#lit = null));
    const verdict = element("p.verdict.partial", {}, text);
    this.#put(element("div", {}, verdict, element("div.tools", {}, stops)));
  }

  #running() {
    return [...this.#panels.values()].filter((panel) => panel.running);
  }

  #follow(panel) {
    const busy = this.#running().map((each) => each.tab);
    for (const tab of this.#tabs) tab.button.classList.toggle("busy", busy.includes(tab));
    if (this.#waiting && busy.length < MOST_RUNNING) this.#select();
    else if (this.game === panel.game && panel.element.isConnected && panel.marks !== this.#lit) {
      this.highlight((this.#lit = panel.marks));
    }
  }
}
