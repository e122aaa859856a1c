// Games that are pasted, dropped or chosen as files. If one cannot be read, a dialog says why.

import { byId, element } from "./dom.js";
import { toBase64 } from "./memory.js";

const MOST_BYTES = 45 * 2 ** 20; // the server's limit, less what base64 adds

export class Opener {
  #dialog = byId("opener");
  #form = this.#dialog.querySelector("form");

  /** `open(source)` shows a game or throws. `fill()` is the switch that is on, if any. */
  constructor(choices, open, fill) {
    Object.assign(this, { open, fill });
    for (const [name, values] of Object.entries(choices)) {
      const options = ["", ...values].map((value) =>
        element("option", { value }, value || "guess"),
      );
      this.#form.elements[name].append(...options);
    }
    byId("open").onclick = () => this.#show("");
    byId("cancel").onclick = () => this.#dialog.close();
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
    const isCell = !/[\t\n\r]|\[ *\[/.test(text.trim());
    if (text ? typing && (isCell || this.#dialog.open) : !transfer.files.length) return;
    event.preventDefault();
    this.#form.reset();
    if (text) byId("text").value = text;
    else byId("files").files = transfer.files;
    this.#read();
  }

  #show(refusal) {
    byId("refusal").textContent = refusal;
    byId("options").open ||= refusal.includes("“"); // it names a control
    if (!this.#dialog.open) this.#dialog.showModal();
  }

  #options() {
    const given = [...new FormData(this.#form)].filter(([, value]) => value);
    const isSwitch = (name) => this.#form.elements[name].type === "checkbox";
    const sheets = given.filter(([name]) => name === "sheets").map(([, value]) => value);
    return { ...Object.fromEntries(given.map(([k, v]) => [k, isSwitch(k) || v])), sheets };
  }

  async #read() {
    const chosen = [...byId("files").files];
    const files = chosen.length ? chosen : [new File([byId("text").value], "the text")];
    const options = this.#options();
    const fill = !options.zero_sum && !options.symmetric && this.fill();
    try {
      if (files.reduce((sum, file) => sum + file.size, 0) > MOST_BYTES) {
        throw new Error("This is past the page's limit of 45 MiB; use the command.");
      }
      const source = { files: await Promise.all(files.map(packed)), options };
      // With a switch on, one matrix is enough, but a whole game is welcome too.
      await this.open(fill ? { ...source, options: { ...options, [fill]: true } } : source).catch(
        (error) => {
          if (!fill || error.name === "AbortError") throw error;
          return this.open(source).catch((other) =>
            Promise.reject(other.name === "AbortError" ? other : error),
          );
        },
      );
      this.#dialog.close();
      this.#form.reset();
    } catch (error) {
      if (error.name !== "AbortError") this.#show(error.message);
    }
  }
}

async function packed(file) {
  return { name: file.name, data: toBase64(new Uint8Array(await file.arrayBuffer())) };
}
