// Strings only ever become text nodes here, so a name from a game is never markup.

export const byId = (id) => document.getElementById(id);

/** `kind` is a tag with classes, such as "td.played". Children may be nested, or false. */
export function element(kind, properties = {}, ...children) {
  const [tag, ...classes] = kind.split(".");
  const made = Object.assign(document.createElement(tag), properties);
  made.classList.add(...classes);
  made.append(...children.flat(Infinity).filter(Boolean));
  return made;
}

/** The same text with fractions and with decimals. The style sheet shows one of them. */
export function bothWays([exact, rounded]) {
  if (exact === rounded) return withNames(exact);
  return [
    element("span.exact", {}, withNames(exact)),
    element("span.rounded", {}, withNames(rounded)),
  ];
}

/** The server puts names between isolating marks, since a name may look like a number. */
const withNames = (text) =>
  text.split(/[\u2068\u2069]/).map((part, k) => (k % 2 ? element("bdi.name", {}, part) : part));

export const note = (text) => element("p.note", {}, text);

export function saveFile(name, text) {
  const href = URL.createObjectURL(new Blob([text]));
  element("a", { href, download: name }).click();
  setTimeout(() => URL.revokeObjectURL(href), 60_000);
}
