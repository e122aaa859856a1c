// A game tree, drawn from left to right. Its payoffs and probabilities can be edited in place.

import { bothWays, element } from "./dom.js";
import { field } from "./fields.js";

const CHANCE = 2;
const END = 3;
const OPEN_LINES = 24; // a larger tree starts folded to about so many ends
const OPEN_DEPTH = 8;
const SVG = "http://www.w3.org/2000/svg";

/** The nodes come in prefix order. Each gets its `parent`, its `move` there, and `children`. */
function linked(nodes) {
  const waiting = [];
  return nodes.map((node, index) => {
    const [parent, move] = waiting.pop() ?? [];
    const made = { node, index, parent, move, children: [] };
    parent?.children.push(made);
    for (let k = node.moves?.length ?? 0; k--;) waiting.push([made, k]);
    return made;
  });
}

export class TreeView {
  /** `typed(input)` is called after each change to a number. */
  constructor(place, typed) {
    Object.assign(this, { place, typed });
    new ResizeObserver(() => this.#drawLines()).observe(place);
  }

  show(tree, editable) {
    const isSame = this.all?.length === tree.nodes.length && this.tree.title === tree.title;
    Object.assign(this, { tree, editable, all: linked(tree.nodes), path: null });
    if (!isSame) this.open = this.#firstOpen();
    this.fields = this.all.flatMap((each) => this.#fieldsOf(each));
    this.#draw();
  }

  /** Level by level, as long as a whole level fits. */
  #firstOpen() {
    const open = new Set([0]);
    let level = this.all[0].children;
    for (let depth = 1, lines = level.length; depth < OPEN_DEPTH; depth++) {
      const next = level.flatMap(({ children }) => children);
      lines += next.length - level.filter(({ children }) => children.length).length;
      if (lines > OPEN_LINES) break;
      level.forEach(({ index }) => open.add(index));
      level = next;
    }
    return open;
  }

  #history(each) {
    const moves = [];
    for (; each.parent; each = each.parent) moves.push(each.parent.node.moves[each.move]);
    return moves.length ? `after ${moves.reverse().join(", ")}` : "at the start";
  }

  /** What a node pays on the way is shown only if that is something. */
  #fieldsOf(each) {
    const { node, parent, move } = each;
    const make = (kind, holder, key, label) => {
      const input = field(kind, holder, key, `${label} ${this.#history(each)}`, (changed) => {
        this.#drawLines();
        this.typed(changed);
      });
      return Object.assign(input, { readOnly: !this.editable });
    };
    const pays = node.player === END || node.payoffs.some((text) => text !== "0");
    const players = pays ? this.tree.players : [];
    each.payoffs = players.map((who, p) => make(`input.p${p}`, node.payoffs, p, `${who}'s payoff`));
    const shares = parent?.node.probabilities;
    each.share = shares && make("input.share", shares, move, "Probability");
    return [each.share, ...each.payoffs].filter(Boolean);
  }

  #draw() {
    this.visible = [];
    this.lines = document.createElementNS(SVG, "svg");
    this.lines.ariaHidden = "true";
    this.place.replaceChildren(element("div.drawing", {}, this.lines, this.#branch(this.all[0])));
    this.#drawLines();
  }

  #branch(each) {
    const { node, parent, move, index } = each;
    const isOpen = this.open.has(index) && each.children.length > 0;
    const share = this.path?.[index];
    this.visible.push(each);
    each.edge =
      parent &&
      element(
        "div.edge",
        {},
        element("bdi", { title: parent.node.moves[move] }, parent.node.moves[move]),
        each.share,
        share && element("b", {}, bothWays(share)),
      );
    const isCut = node.player !== END && !each.children.length;
    const after = isOpen
      ? element(
          "div.children",
          {},
          each.children.map((child) => this.#branch(child)),
        )
      : node.player !== END && element("span.hint", {}, isCut ? "… not shown" : "…");
    const own = element("div.node", {}, (each.dot = this.#dot(each, isOpen)), each.payoffs);
    const made = element("div.branch", {}, each.edge, own, after);
    made.classList.toggle("played", share !== undefined);
    return made;
  }

  #dot(each, isOpen) {
    const { player, name } = each.node;
    if (player === END) return element("span.end");
    const who = player === CHANCE ? "Chance" : this.tree.players[player];
    const title = player === CHANCE ? who : `${who} at ${name}`;
    const number = player < CHANCE && element("span", {}, String(Number(each.node.set) + 1));
    const dot = element(`button.dot.p${player}`, { title, ariaExpanded: String(isOpen) }, number);
    dot.ariaLabel = `${title}, ${this.#history(each)}`;
    dot.disabled = !each.children.length;
    dot.onclick = () => {
      if (!this.open.delete(each.index)) this.open.add(each.index);
      this.#draw();
      each.dot.focus();
    };
    return dot;
  }

  /** The layout is the browser's; the lines only join what it has placed. */
  #drawLines() {
    if (!this.lines?.isConnected) return;
    const origin = this.lines.getBoundingClientRect();
    const at = (target, across = 0.5) => {
      const { left, top, width, height } = target.getBoundingClientRect();
      return [left + across * width - origin.left, top + height / 2 - origin.top];
    };
    const line = (kind, d) => {
      const made = document.createElementNS(SVG, "path");
      Object.entries({ class: kind, d }).forEach((pair) => made.setAttribute(...pair));
      return made;
    };
    const before = new Map(); // the last visible node of each information set
    const lines = this.visible.flatMap(({ node, parent, index, dot, edge }) => {
      const [x, y] = at(dot);
      const played = this.path && index in this.path ? "played" : "";
      const made = parent ? [line(played, `M${at(parent.dot)} L${at(edge, 0)[0]},${y} H${x}`)] : [];
      const key = node.player < CHANCE && `${node.player} ${node.set}`;
      if (key && before.has(key)) {
        const [left, top] = before.get(key);
        const bend = -Math.min(12 + (y - top) / 10, 36);
        const curve = `M${left},${top} C${left + bend},${top} ${x + bend},${y} ${x},${y}`;
        made.push(line(`set p${node.player}`, curve));
      }
      if (key) before.set(key, [x, y]);
      return made;
    });
    this.lines.replaceChildren(...lines);
  }

  /** `marks.path` has the nodes that play reaches, with their moves' probabilities if known. */
  highlight(marks) {
    const path = marks?.path ?? null;
    if (!this.all || path === this.path) return;
    this.path = path;
    const reached = Object.keys(path ?? {}).map(Number);
    if (reached.length <= 4 * OPEN_LINES) reached.forEach((index) => this.open.add(index));
    const { activeElement } = document;
    this.#draw();
    if (this.fields.includes(activeElement)) activeElement.focus({ preventScroll: true });
  }
}
