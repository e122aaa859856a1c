// A game that is too large to edit, as a heat map for each player.

import { byId, element } from "./dom.js";

export class Maps {
  show({ heading, players, shape, maps }) {
    this.shape = shape;
    byId("heading").textContent = heading;
    const figures = maps.map(({ address, range }, player) => {
      const caption = `${players[player]}'s payoffs, from ${range[0]} (dark) to ${range[1]}`;
      const image = element("img", { src: address, alt: `A heat map of ${caption}` });
      return element(
        "figure",
        {},
        element("div.map", {}, image, element("div.rows"), element("div.columns")),
        element(`figcaption.p${player}`, {}, caption),
      );
    });
    byId("maps").replaceChildren(...figures);
  }

  /** Ticks along the edges. */
  highlight(marks) {
    [".rows", ".columns"].forEach((edge, side) => {
      const tick = (kind) => (k) => {
        const made = element(`span.${kind}`);
        made.style.setProperty("--at", k);
        made.style.setProperty("--of", this.shape[side]);
        return made;
      };
      for (const place of byId("maps").querySelectorAll(edge)) {
        const kinds = marks ? ["dropped", "best", "played"] : [];
        place.replaceChildren(...kinds.flatMap((kind) => marks[side][kind]?.map(tick(kind)) ?? []));
      }
    });
  }
}
