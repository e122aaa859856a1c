// A picture in an answer, which can be enlarged and saved.

import { element } from "./dom.js";

export function picture({ address, caption, name }) {
  const image = () => element("img", { src: address, alt: caption });
  const enlarge = () => {
    const close = element("button", { onclick: () => dialog.close() }, "Close");
    const dialog = element(
      "dialog.enlarged",
      { ariaLabel: caption, onclose: () => dialog.remove() },
      element("div.tools", {}, close),
      element("div.wide", { tabIndex: 0, role: "group", ariaLabel: "The picture" }, image()),
    );
    document.body.append(dialog);
    dialog.showModal();
  };
  const save = () => element("a", { href: address, download: `${name ?? "picture"}.svg` }).click();
  const button = (text, onclick) =>
    element("button", { onclick, ariaLabel: `${text}: ${caption}` }, text);
  return element(
    "figure",
    {},
    Object.assign(image(), { onclick: enlarge }),
    element(
      "figcaption.tools",
      {},
      element("span", {}, caption),
      button("Enlarge", enlarge),
      button("Download SVG", save),
    ),
  );
}
