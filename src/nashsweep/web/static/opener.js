// Games that are pasted, dropped or chosen as files. If one cannot be read, a dialog says why.

import { byId, element } from "./dom.js";
import { toBase64 } from "./memory.js";

const MOST_BYTES = 45 * 2 ** 20; // the server's limit, less what base64 adds
const FILLS = ["zero_sum", "symmetric"];

export class Opener {
  #dialog = byId("opener");
  #form = this.#dialog.querySelector("form");
  #reading = new AbortController();

  /**
   * `open(source)` shows a game or throws, and `stop()` aborts that.
   * `fill()` is the switch that is on, if any.
   */
  constructor(choices, open, stop, fill) {
    Object.assign(this, { open, stop, fill });
    const { elements } = this.#form;
    for (const [name, values] of Object.entries(choices)) {
      const options = ["", ...values].map((value) =>
        element("option", { value }, value || "guess"),
      );
      elements[name].append(...options);
    }
    FILLS.forEach((name, k) => {
      elements[name].onchange = () => (elements[FILLS[1 - k]].checked = false);
    });
    byId("open").onclick = () => {
      this.#reset();
      this.#show({ message: "" });
    };
    byId("cancel").onclick = this.#dialog.oncancel = () => this.#cancel();
    byId("text").oninput = () => (byId("files").value = "");
    byId("files").onchange = () => this.#read();
    this.#form.onsubmit = (event) => {
      event.preventDefault();
      this.#read();
    };
    addEventListener("dragover", (event) => event.preventDefault());
    addEventListener("drop", (event) => this.#take(event, event.dataTransfer));
    addEventListener("paste", (event) => this.#take(event, event.clipboardData));
  }

  #take(event, transfer) {
    // A spreadsheet copies its cells both as text and as a picture.
    const dropped = event.type === "drop" && transfer.files.length;
    const text = dropped ? "" : transfer.getData("text/plain");
    const typing = event.target.matches?.("input, textarea");
    const isLine = !/[\n\r]|\[ *\[/.test(text.trim());
    if (text ? typing && (isLine || this.#dialog.open) : !transfer.files.length) return;
    event.preventDefault();
    this.read(text, transfer.files);
  }

  /** The text, or else the files. Only options that can be seen in the dialog apply. */
  read(text, files) {
    if (!this.#dialog.open) this.#reset();
    byId("text").value = text;
    if (text) byId("files").value = "";
    else byId("files").files = files;
    this.#read();
  }

  /** Nothing is left from an earlier file, and the table's switch is ticked. */
  #reset() {
    this.#form.reset();
    const fill = this.fill();
    if (fill) this.#form.elements[fill].checked = true;
    byId("options").open = Boolean(fill);
  }

  #cancel() {
    this.#reading.abort();
    this.stop();
    this.#dialog.close();
  }

  #show({ message, controls }) {
    byId("refusal").textContent = message;
    byId("options").open ||= Boolean(controls?.length);
    if (!this.#dialog.open) this.#dialog.showModal();
  }

  #options() {
    const given = [...new FormData(this.#form)].filter(([, value]) => value);
    const isSwitch = (name) => this.#form.elements[name].type === "checkbox";
    const sheets = given.filter(([name]) => name === "sheets").map(([, value]) => value);
    return { ...Object.fromEntries(given.map(([k, v]) => [k, isSwitch(k) || v])), sheets };
  }

  async #read() {
    this.#reading.abort();
    const { signal } = (this.#reading = new AbortController());
    const chosen = [...byId("files").files];
    const files = chosen.length ? chosen : [new File([byId("text").value], "the text")];
    const options = this.#options();
    try {
      if (files.reduce((sum, file) => sum + file.size, 0) > MOST_BYTES) {
        throw new Error("This is past the page's limit of 45 MiB; use the command.");
      }
      const source = { files: await Promise.all(files.map(packed)), options };
      signal.throwIfAborted();
      await this.open(source);
      this.#dialog.close();
    } catch (error) {
      if (signal.aborted || error.name === "AbortError") return;
      // With a switch on, one matrix is enough, but what is surely a whole game is welcome too.
      const fill = this.fill();
      if (!options[fill] || error.code !== "whole-game") return this.#show(error);
      this.#form.elements[fill].checked = false;
      await this.#read();
    }
  }
}

async function packed(file) {
  return { name: file.name, data: toBase64(new Uint8Array(await file.arrayBuffer())) };
}
