// The game in a link. People keep links, so a change needs a new version beside the old ones.
// Version 1 has a table or a game of the catalog. Version 2 adds trees, types and a parameter.

const END = 3;

const isTexts = (list, length = list?.length) =>
  Array.isArray(list) && list.length === length && list.every((item) => typeof item === "string");

function hasMatrices({ title, players, rows, columns }, matrices, most) {
  const isSide = (names) => isTexts(names) && names.length > 0 && names.length <= most;
  const isMatrix = (M) =>
    M.length === rows.length && M.every((row) => isTexts(row, columns.length));
  const isNamed = isTexts([title, ...players], 3) && [rows, columns].every(isSide);
  return isNamed && matrices.every(isMatrix);
}

function isTable(table, most) {
  const { rows, columns, fill, A, B } = table;
  const fills = ["", "zero_sum", ...(rows.length === columns.length ? ["symmetric"] : [])];
  return fills.includes(fill) && hasMatrices(table, [A, B], most);
}

function isTypes(game, most) {
  const matrices = game.types.flatMap(({ A, B }) => [A, B]);
  const named = game.types.every(({ name, prior }) => isTexts([name, prior]));
  return named && matrices.length > 0 && hasMatrices(game, matrices, most);
}

function isTree({ title, players, nodes, isCut }) {
  let waiting = 1;
  const isNode = ({ player, payoffs, moves = [], probabilities = moves }) => {
    const isNeeded = waiting > 0;
    waiting += moves.length - 1;
    const texts = isTexts(payoffs, 2) && isTexts(moves) && isTexts(probabilities, moves.length);
    return isNeeded && texts && [0, 1, 2, END].includes(player);
  };
  return isTexts([title, ...players], 3) && isCut === false && nodes.every(isNode) && !waiting;
}

const isParameter = ({ name, low, high, values }) =>
  isTexts([name, low, high, ...Object.values(values)]);

/** Throws if the link is damaged. */
export function linkedGame(hash, most) {
  const [, coded] = hash.match(/^#v[12]=(.*)/);
  const bytes = Uint8Array.from(atob(decodeURIComponent(coded)), (each) => each.charCodeAt(0));
  const { table, tree, types, parameter, source } = JSON.parse(new TextDecoder().decode(bytes));
  const game =
    (table && isTable(table, most) && { table, parameter }) ||
    (tree && isTree(tree) && { tree, parameter }) ||
    (types && isTypes(types, most) && { types, parameter }) ||
    (isTexts([source.catalog, source.size]) && { source });
  if (!game || (parameter && !isParameter(parameter))) throw new Error("not a game");
  return game;
}
