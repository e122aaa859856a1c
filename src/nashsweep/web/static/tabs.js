// The tabs. A question is asked when its tab is first shown, and runs on behind the others.

import { byId, element } from "./dom.js";
import { Panel } from "./panel.js";

const MEANINGS = {
  subsets: "All equilibria, as sets. In a line, any play on the left goes with any on the right.",
  extreme: "The corners of those sets. Every equilibrium is a mix of them.",
  best: "Of all equilibria:",
  pure: "The equilibria in which nobody mixes.",
  symmetric: "Where both play the same, in a symmetric game.",
  perfect: "The extreme equilibria in which no strategy is weakly dominated.",
  dominance: "Dominated strategies go, one by one.",
  pictures: "The pictures that fit this game.",
};

const MOST_RUNNING = 3; // which leaves one of the server's places for opening another game

const kindOf = (tab) => tab.dataset.task ?? tab.id;

export class Tabs {
  #tabs = [...byId("tabs").children];
  #menus = [...byId("answer").querySelectorAll("[data-tab]")];
  #panels = new Map();

  constructor(highlight) {
    this.highlight = highlight;
    this.#tabs.forEach((tab, k) => {
      tab.setAttribute("aria-controls", "panel");
      tab.onclick = () => this.#select(tab);
      tab.onkeydown = ({ key }) => {
        const step = { ArrowLeft: -1, ArrowRight: 1 }[key];
        if (step) this.#tabs.at((k + step) % this.#tabs.length).focus();
      };
    });
    for (const menu of this.#menus) menu.onchange = () => this.#select(this.current);
    byId("decimals").onchange = ({ target }) =>
      document.body.classList.toggle("decimals", target.checked);
    this.#select(this.#tabs[0]);
  }

  /** The old answer fades until the new one comes, so that typing does not make the page jump. */
  wait() {
    this.game = null;
    this.#panels.clear();
    byId("panel").inert = true;
    this.highlight(null);
  }

  say(text) {
    this.#put(element("p.verdict.failed", {}, text));
  }

  solve(game, signal) {
    Object.assign(this, { game, signal });
    this.#select(this.current);
  }

  #put(content) {
    byId("panel").replaceChildren(content);
    byId("panel").inert = false;
  }

  #select(tab) {
    this.current = tab;
    const kind = kindOf(tab);
    for (const each of this.#tabs) {
      Object.assign(each, { ariaSelected: String(each === tab), tabIndex: each === tab ? 0 : -1 });
    }
    for (const menu of this.#menus) menu.hidden = menu.dataset.tab !== kind;
    byId("panel").setAttribute("aria-labelledby", tab.id);
    byId("meaning").textContent = MEANINGS[kind];
    if (!this.game) return;
    const task = this.#menus.find((menu) => !menu.hidden)?.value ?? kind;
    if (!this.#panels.has(task) && this.#running().length >= MOST_RUNNING) {
      this.highlight(null);
      return this.say("The tabs with a dot are still running. Stop one, or wait for it.");
    }
    if (!this.#panels.has(task)) {
      const panel = new Panel(task, this.game, this.signal, (changed) => this.#follow(changed));
      this.#panels.set(task, Object.assign(panel, { tab }));
    }
    const panel = this.#panels.get(task);
    this.#put(panel.element);
    this.#follow(panel);
  }

  #running() {
    return [...this.#panels.values()].filter((panel) => panel.running).map((panel) => panel.tab);
  }

  #follow(panel) {
    for (const tab of this.#tabs) tab.classList.toggle("busy", this.#running().includes(tab));
    if (this.game === panel.game && panel.element.isConnected) this.highlight(panel.marks);
  }
}
