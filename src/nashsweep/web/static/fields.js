// Small inputs that write straight into the game, and the faults that the server finds in them.

import { byId, element } from "./dom.js";

const MOST_FAULTS_LISTED = 3;

/** An input for `holder[key]`, as wide as its text. */
export function field(kind, holder, key, ariaLabel, typed) {
  const input = element(`${kind}.field`, { value: holder[key], ariaLabel, spellcheck: false });
  const fit = () => input.style.setProperty("--length", input.value.length);
  input.autocomplete = input.autocapitalize = "off";
  input.oninput = () => {
    holder[key] = input.value;
    fit();
    typed(input);
  };
  fit();
  return input;
}

/** For each input its fault, or null. */
export function markFaults(inputs, faults) {
  inputs.forEach((input, k) =>
    Object.assign(input, { ariaInvalid: faults[k] && "true", title: faults[k] ?? "" }),
  );
  const items = inputs
    .filter((input) => input.title)
    .map((input) => element("li", {}, `${input.ariaLabel}: ${input.title}.`));
  byId("faults").replaceChildren(...items.slice(0, MOST_FAULTS_LISTED));
}
