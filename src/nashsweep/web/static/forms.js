// The forms of a game on the screen: a table, heat maps, a tree, or a table for each type.

import { byId } from "./dom.js";
import { markFaults } from "./fields.js";
import { Maps } from "./maps.js";
import { post, run } from "./requests.js";
import { Editor } from "./table.js";
import { TreeView } from "./tree.js";
import { TypesEditor } from "./types.js";

const KEY =
  "A square is chance's move, and a dot a player's. Dots of one colour and number are one " +
  "information set. Select a dot to fold or unfold it.";

export class Forms {
  #typingIn = null;

  /** `edited(undoable)` is called after each change. */
  constructor(mostEdited, edited) {
    this.edited = edited;
    this.editor = new Editor(mostEdited, edited);
    this.maps = new Maps();
    this.tree = new TreeView(byId("tree"), this.typed);
    this.types = new TypesEditor(byId("types"), mostEdited, this.typed);
    byId("title").addEventListener("input", ({ target }) => {
      if (this.game.table) return;
      (this.game.tree ?? this.game.types).title = target.value;
      this.typed(target);
    });
  }

  /** So that Undo takes back one input at a time. */
  typed = (input) => {
    const isNew = !input || input !== this.#typingIn;
    this.#typingIn = input;
    this.edited(isNew);
  };

  show(game) {
    const { table, tree, types, picture } = (this.game = game);
    const editable = table ?? types ?? (tree?.isCut ? null : tree);
    const shown = {
      title: editable,
      heading: !editable,
      editor: table,
      maps: !(table || tree || types),
      types,
      "tree-view": tree,
    };
    for (const [id, part] of Object.entries(shown)) byId(id).hidden = !part;
    byId("faults").replaceChildren();
    byId("title").value = editable?.title ?? "";
    byId("heading").textContent = picture?.heading;
    this.#typingIn = null;
    if (table) this.editor.show(table);
    else if (types) this.types.show(types);
    else if (tree) this.#showTree(tree, Boolean(editable));
    else this.maps.show(picture);
  }

  #showTree(tree, editable) {
    byId("tree-view").hidden = false;
    const cut = " Only the start of so large a tree is drawn, and it cannot be edited.";
    byId("tree-key").textContent = KEY + (tree.isCut ? cut : "");
    this.tree.show(tree, editable);
  }

  /** Marks what is no number, and says whether all is well, and which symbols there are. */
  async review(signal) {
    const { table, tree, types } = this.game;
    const ask = async (path, body) => {
      const review = await (await post(path, body, signal)).json();
      signal.throwIfAborted();
      return review;
    };
    if (table) {
      const review = await ask("review", table);
      this.editor.review(review);
      return { isSound: !review.faults.length, symbols: review.symbols };
    }
    if (!types && (!tree || tree.isCut)) return { isSound: true, symbols: [] };
    const { fields } = types ? this.types : this.tree;
    const { faults, symbols } = await ask("review-texts", { texts: fields.map((f) => f.value) });
    markFaults(fields, faults);
    return { isSound: !faults.some(Boolean), symbols };
  }

  /** A game with types is drawn too, so that its path of play can be lit. */
  drawTypes(asked, signal) {
    const opened = ({ tree }) => {
      this.#showTree(tree, false);
      this.tree.highlight(this.marks); // a line may have been chosen meanwhile
    };
    run("open", asked, byId("bars"), signal, { opened, note() {} }).catch(() => {
      if (!signal.aborted) byId("tree-view").hidden = true; // the answer says why
    });
  }

  highlight(marks) {
    const { table, tree, types } = this.game;
    this.marks = marks;
    (tree || types ? this.tree : table ? this.editor : this.maps).highlight(marks);
    byId("legend").hidden = !marks?.[0]?.best;
  }
}
