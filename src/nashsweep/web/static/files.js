// The downloads of one answer. They arrive after it, a long one in parts.

import { byId, element, saveFile } from "./dom.js";

const LABELS = { json: "Download JSON", tex: "Download LaTeX" };

export class Files {
  #parts = {};
  #whole = {};
  #wanted = new Set();

  constructor(name) {
    this.name = name;
    const buttons = Object.entries(LABELS).map(([extension, label]) =>
      element("button", { onclick: () => this.#want(extension) }, label),
    );
    this.status = element("span.hint", { role: "status" });
    this.element = element("div.tools", {}, buttons, this.status);
  }

  /** `texts` has a part for each kind of file, such as "json" or "rounded json". */
  add(texts) {
    for (const [kind, text] of Object.entries(texts)) {
      (this.#parts[kind] ??= []).push(new Blob([text]));
    }
  }

  /** With their last parts. A file may come again, and then replaces the earlier one. */
  complete(texts) {
    this.add(texts);
    for (const kind of Object.keys(texts)) {
      this.#whole[kind] = new Blob(this.#parts[kind]);
      delete this.#parts[kind];
    }
    this.#save();
  }

  /** No more will come. */
  close() {
    this.closed = true;
    this.element.hidden = !Object.keys(this.#whole).length;
    this.#save();
  }

  #want(extension) {
    this.#wanted.add(byId("decimals").checked ? `rounded ${extension}` : extension);
    this.#save();
  }

  #save() {
    let status = "";
    for (const kind of this.#wanted) {
      const extension = kind.split(" ").at(-1);
      const file = this.#whole[kind] ?? (this.closed && this.#whole[extension]);
      if (file) saveFile(`${this.name}.${extension}`, file);
      if (file || this.closed) this.#wanted.delete(kind);
      if (!file) status = this.closed ? "That file was not written." : "It is being written…";
      else if (!this.#whole[kind]) status = "That file has fractions.";
    }
    this.status.textContent = status;
  }
}
