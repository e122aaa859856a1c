// The games that Undo and Redo go through. The browser's history holds too few, and does not say
// what lies ahead. So they are kept here, and for a reload in the tab's storage.

const MOST_STEPS = 500;
const LONGEST_STORED = 500_000; // characters, of the five million that a browser has room for
const INDEX = "steps";

function withStorage(use) {
  try {
    return use(sessionStorage);
  } catch {
    return null; // it is full or switched off
  }
}

const stored = (key) => withStorage((storage) => storage.getItem(key));
const unstore = (key) => withStorage((storage) => storage.removeItem(key));

export class Steps {
  #ids;
  #texts; // each game as JSON, by its id

  constructor() {
    const { ids, id } = JSON.parse(stored(INDEX)) ?? { ids: [] };
    this.#ids = ids.filter((each) => each === id || stored(each));
    this.#texts = new Map(ids.map((each) => [each, stored(each)]));
    this.id = id; // of the step on the screen
  }

  /** Null if it is not known, as when it was too large to outlast a reload. */
  get game() {
    return JSON.parse(this.#texts.get(this.id) ?? null);
  }

  set game(game) {
    const text = JSON.stringify(game);
    this.#texts.set(this.id, text);
    unstore(this.id);
    if (text.length <= LONGEST_STORED) this.#store(this.id, text);
  }

  /** The id of the step before (-1) or after (1), if there is one. */
  beside(direction) {
    return this.#ids[this.#ids.indexOf(this.id) + direction];
  }

  /** A new step takes the place of those that were undone. */
  add() {
    const dropped = this.#ids.splice(this.#ids.indexOf(this.id) + 1);
    if (this.#ids.length > MOST_STEPS) dropped.push(this.#ids.shift());
    for (const id of dropped) {
      this.#texts.delete(id);
      unstore(id);
    }
    this.#ids.push(crypto.randomUUID());
    this.goTo(this.#ids.at(-1));
  }

  /** An id that is not among them starts a new step. */
  goTo(id) {
    if (!this.#ids.includes(id)) return this.add();
    this.id = id;
    this.#store(INDEX, JSON.stringify({ ids: this.#ids, id }));
  }

  /** The oldest steps make room. */
  #store(key, text) {
    const write = (storage) => (storage.setItem(key, text), true);
    for (const oldest of this.#ids) {
      if (withStorage(write)) return;
      unstore(oldest);
    }
  }
}
