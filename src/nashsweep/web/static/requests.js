// Requests to the server, and the progress bar of a long one.

import { element } from "./dom.js";

const BUSY = 429;
const RETRY_PAUSE = 400; // milliseconds

export async function post(path, body, signal) {
  const headers = { "Content-Type": "application/json" };
  const options = { method: "POST", headers, body: JSON.stringify(body), signal };
  const response = await fetch(path, options).catch(explainSilence);
  if (!response.ok) throw new Error(await response.text(), { cause: response.status });
  return response;
}

function explainSilence(error) {
  if (error.name === "AbortError") throw error;
  throw new Error("The server does not answer. Is nashsweep serve still running?");
}

async function* events(response) {
  const reader = response.body.pipeThrough(new TextDecoderStream()).getReader();
  for (let line = "", chunk; !(chunk = await reader.read().catch(explainSilence)).done;) {
    const [first, ...others] = chunk.value.split("\n");
    line += first;
    for (const next of others) {
      yield JSON.parse(line);
      line = next;
    }
  }
}

/** The response, as soon as the server has a place for the run. `wait` is told why it has none. */
async function admitted(path, body, signal, wait) {
  for (;;) {
    try {
      return await post(path, body, signal);
    } catch (error) {
      if (error.cause !== BUSY) throw error;
      wait(error.message);
    }
    await new Promise((resolve) => setTimeout(resolve, RETRY_PAUSE));
  }
}

/** Run a task on a game, with a bar in `place`. Each kind of event goes to its handler. */
export async function run(task, game, place, signal, handlers) {
  const name = crypto.randomUUID();
  const meter = element("progress", { ariaLabel: "Progress" });
  const count = element("span", {}, "Working…");
  const stop = element("button", {}, "Stop");
  const hint = element("p.hint", { hidden: true });
  const explain = (text) => Object.assign(hint, { textContent: text, hidden: !text });
  const bar = element("div.running", { ariaLive: "off" }, meter, count, stop, hint);
  const started = Date.now();
  let sofar = "";
  let doing = "";
  let refusal = {}; // the code of the error that follows, and the controls that it names
  const tick = () => (count.textContent = `${sofar}${Math.round((Date.now() - started) / 1000)} s`);
  const clock = setInterval(tick, 1000);
  stop.onclick = () => {
    Object.assign(stop, { disabled: true, textContent: "Stopping…" });
    post(`stop/${name}`, {}).catch(() => {}); // the run itself reports a lost server
  };
  const all = {
    progress({ share, found }) {
      if (share) meter.value = share;
      sofar = found === null ? doing : `${found.toLocaleString()} found, `;
      tick();
    },
    heeded() {},
    phase(name) {
      sofar = doing = `${name}, `;
      meter.removeAttribute("value");
      Object.assign(stop, { disabled: false, textContent: "Stop" });
      tick();
    },
    delay: explain,
    refusal: (facts) => (refusal = facts),
    error(message) {
      throw Object.assign(new Error(message), refusal);
    },
    ...handlers,
  };
  place.prepend(bar);
  try {
    const path = `run/${name}${task === "open" ? "?spare" : ""}`;
    const response = await admitted(path, { task, game }, signal, (cause) => {
      if (stop.disabled) throw new Error("Stopped before it began.");
      explain(cause);
    });
    explain("");
    if (stop.disabled) stop.onclick(); // the server did not know the run yet
    for await (const event of events(response)) {
      signal.throwIfAborted();
      for (const [kind, data] of Object.entries(event)) all[kind](data);
    }
  } finally {
    clearInterval(clock);
    bar.remove();
  }
}
