// The symbols in a game: one varies over a range, with a slider, and the others have values.

import { byId, element } from "./dom.js";
import { field } from "./fields.js";
import { Panel } from "./panel.js";
import { picture } from "./picture.js";

const FIRST = { name: "", low: "0", high: "1", values: {} };

export class Parameter {
  /** `typed(input)` follows a change of the range or a value, and `moved()` one of the slider. */
  constructor(typed, moved, highlight) {
    Object.assign(this, { typed, moved, highlight });
    byId("slider").oninput = () => this.#follow();
  }

  /** The game has changed, so what is on the screen no longer answers it. */
  wait() {
    this.stops = null;
    for (const id of ["regimes", "curves", "thresholds"]) byId(id).inert = true;
  }

  /** For another game. */
  forget() {
    this.state = undefined;
    this.show(undefined, []);
  }

  /**
   * Gives the state to keep with the game, or nothing if there are no symbols. The range outlasts
   * a moment without any, as while a cell is typed again.
   */
  show(kept, symbols) {
    for (const id of ["parameter", "regimes", "at"]) byId(id).hidden = !symbols.length;
    if (!symbols.length) return undefined;
    const state = kept ?? this.state;
    const isSame = state && state === this.state && String(symbols) === String(this.symbols);
    Object.assign(this, { symbols, state: state ?? structuredClone(FIRST) });
    if (!symbols.includes(this.state.name)) this.state.name = symbols[0];
    this.state.values[this.state.name] ??= ""; // the server chooses
    for (const symbol of symbols) {
      if (symbol !== this.state.name) this.state.values[symbol] ??= "1";
    }
    if (!isSame) this.#controls();
    return this.state;
  }

  #controls() {
    const { state, symbols } = this;
    const options = symbols.map((value) => element("option", { value }, value));
    const choice = element("select", { ariaLabel: "The symbol that varies" }, options);
    choice.value = state.name;
    choice.onchange = () => {
      state.values[state.name] ||= "1";
      state.name = choice.value;
      this.#controls();
      byId("range").querySelector("select").focus();
      this.typed(null);
    };
    const input = (holder, key, label) => field("input", holder, key, label, this.typed);
    byId("range").replaceChildren(
      symbols.length > 1 ? choice : element("b", {}, state.name),
      element("label", {}, "from ", input(state, "low", "Lowest value")),
      element("label", {}, "to ", input(state, "high", "Highest value")),
      ...symbols
        .filter((symbol) => symbol !== state.name)
        .map((symbol) =>
          element("label", {}, `${symbol} = `, input(state.values, symbol, `Value of ${symbol}`)),
        ),
    );
  }

  /** Of the symbols that the game has now. */
  get values() {
    return Object.fromEntries(this.symbols.map((symbol) => [symbol, this.state.values[symbol]]));
  }

  /** Ask for the regimes. The slider's stops come at once, and again with the thresholds. */
  solve(game, signal, failed) {
    const { name, low, high } = this.state;
    const asked = { ...game, values: this.values, over: [name, low, high] };
    const changed = (panel) => {
      if (signal.aborted) return;
      if (panel.marks !== this.marks) this.highlight((this.marks = panel.marks));
      if (panel.running || this.stops) return;
      byId("at").hidden = true;
      failed();
    };
    this.marks = null;
    this.panel = new Panel("vary", asked, signal, changed, {
      slider: (stops) => this.#mark(stops),
      picture: (drawn) => byId("curves").replaceChildren(picture(drawn)),
    });
    for (const id of ["thresholds", "curves"]) byId(id).replaceChildren();
    for (const id of ["regimes", "curves", "thresholds"]) byId(id).inert = false;
    byId("regimes").lastElementChild.replaceWith(this.panel.element);
  }

  #mark(stops) {
    const isFirst = !this.stops;
    const isMoved = !isFirst && Number(byId("slider").value) !== this.stops.step;
    if (!isMoved) byId("slider").value = stops.step;
    this.stops = stops;
    const marks = stops.marks.map(({ step, value, labelled }) => {
      const title = `Threshold at ${this.state.name} = ${value}`;
      const mark = element("button", { title, ariaLabel: title }, labelled && value);
      mark.style.setProperty("--at", step / byId("slider").max);
      mark.onclick = () => {
        byId("slider").value = step;
        this.#follow();
      };
      return mark;
    });
    byId("thresholds").replaceChildren(...marks);
    this.#follow(isFirst);
  }

  /** The regimes' lines fade where their equilibria do not exist. */
  #follow(isFirst = false) {
    if (!this.stops) return;
    const { state, stops } = this;
    const step = Number(byId("slider").value);
    const [value, existing] = [stops.values[step], stops.existing?.[step]];
    byId("at").textContent = byId("slider").ariaValueText = `At ${state.name} = ${value}`;
    this.panel.element
      .querySelectorAll(".choices tbody tr")
      .forEach((row, k) => row.classList.toggle("absent", existing?.includes(k) === false));
    if (isFirst || value !== state.values[state.name]) {
      state.values[state.name] = value;
      this.moved();
    }
  }
}
