// Requests to the server, and the progress bar of a long one.

import { element } from "./dom.js";

export async function post(path, body, signal) {
  const headers = { "Content-Type": "application/json" };
  const options = { method: "POST", headers, body: JSON.stringify(body), signal };
  const response = await fetch(path, options).catch(explainSilence);
  if (!response.ok) throw new Error(await response.text());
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

/** Run a task on a game, with a bar in `place`. Each kind of event goes to its handler. */
export async function run(task, game, place, signal, handlers) {
  const name = crypto.randomUUID();
  const meter = element("progress", { ariaLabel: "Progress" });
  const count = element("span", {}, "Working…");
  const stop = element("button", {}, "Stop");
  const bar = element("div.running", { ariaLive: "off" }, meter, count, stop);
  const started = Date.now();
  let sofar = "";
  let doing = "";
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
    delay(cause) {
      bar.append(element("p.hint", {}, cause));
    },
    error(message) {
      throw new Error(message);
    },
    ...handlers,
  };
  place.prepend(bar);
  try {
    for await (const event of events(await post(`run/${name}`, { task, game }, signal))) {
      signal.throwIfAborted();
      for (const [kind, data] of Object.entries(event)) all[kind](data);
    }
  } finally {
    clearInterval(clock);
    bar.remove();
  }
}
