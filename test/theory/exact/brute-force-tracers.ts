// A third solution of the master equation, for any rules. It shares nothing with the product: it stays in the
// laboratory's frame, draws a configuration as text, and squares a dense matrix of transition probabilities.

const BATH = { p: 1, q: 1, side: 1 };

function transitions(cells, { length, width = 1, sides, swapDistance = 1, epsilon = 0, tracers }) {
  const list = [];
  const siteAt = (site, dx, dy) => {
    const row = Math.floor(site / length) + dy;
    if (sides !== 'periodic' && (row < 0 || row >= width)) return undefined;
    return ((row + width) % width) * length + (((site % length) + dx + length) % length);
  };
  for (const [site, cell] of [...cells].entries()) {
    if (cell === '.') continue;
    const own = cell === 'o' ? BATH : { ...tracers[cell], side: tracers[cell].sideRate ?? 0 };
    const swapping = cell === 'o' ? 0 : epsilon;
    const swapWith = (to, rate, dx) =>
      rate > 0 && list.push({ cells: [...cells].with(site, cells[to]).with(to, cell).join(''), rate, cell, dx });
    for (const [dx, dy, hop, swap = swapping * hop] of [
      [1, 0, own.p, own.pSwap],
      [-1, 0, own.q, own.qSwap],
      [0, 1, own.side],
      [0, -1, own.side],
    ]) {
      const [near, far] = [siteAt(site, dx, dy), siteAt(site, swapDistance * dx, dy)];
      if (cells[near] === '.') swapWith(near, hop, dx);
      if (cells[far] === 'o' && (near === far || cells[near] === '.')) swapWith(far, swap, swapDistance * dx);
    }
  }
  return list;
}

function squared(matrix) {
  return matrix.map((row) => {
    const product = new Float64Array(row.length);
    for (const [middle, weight] of row.entries())
      if (weight > 0) for (let to = 0; to < row.length; to++) product[to] += weight * matrix[middle][to];
    const sum = product.reduce((sum, value) => sum + value);
    return product.map((value) => value / sum);
  });
}

/** Where a lattice ends up from the bath's sites in `initial`. Every tracer needs its own x, p and q. */
export function longAfter(params) {
  const { length, width = 1, tracers, initial } = params;
  const start = Array(length * width).fill('.');
  for (const [at, x] of initial.x.entries()) start[((initial.y?.[at] ?? 1) - 1) * length + x] = 'o';
  for (const [id, { x, tracerRow = 1 }] of tracers.entries()) start[(tracerRow - 1) * length + x] = id;
  const moves = new Map([[start.join(''), []]]);
  for (const [cells, list] of moves) {
    list.push(...transitions(cells, params));
    for (const move of list) if (!moves.has(move.cells)) moves.set(move.cells, []);
  }
  const states = [...moves.keys()];
  let matrix = states.map((cells, state) => {
    const row = new Float64Array(states.length).fill(1, state, state + 1);
    for (const move of moves.get(cells)) {
      row[states.indexOf(move.cells)] += move.rate / 100;
      row[state] -= move.rate / 100;
    }
    return row;
  });
  for (let doubling = 0; doubling < 24; doubling++) matrix = squared(matrix);
  const mean = (of) => states.reduce((sum, cells, state) => sum + matrix[0][state] * of(cells), 0);
  const drift = (cells, id) => moves.get(cells).reduce((sum, { cell, rate, dx }) => sum + (cell === id) * rate * dx, 0);
  const ahead = (cells, x) => (cells.indexOf('0') + x + length) % length;
  const rowOf = (cells) => Math.floor(cells.indexOf('0') / length);
  const byRowNumber = params.sides !== 'periodic' && width > 1 && tracers[0].sideRate > 0;
  const rowAt = (cells, y) => (byRowNumber ? y - 1 : (rowOf(cells) + y + width) % width);
  return {
    velocities: ({ particle }) => mean((cells) => drift(cells, String(particle))),
    density: ({ x, y = 0 }) => mean((cells) => cells[rowAt(cells, y) * length + ahead(cells, x)] === 'o'),
    gap: ({ x }) => mean((cells) => cells.indexOf('1') % length === ahead(cells, x)),
    rowShare: ({ y }) => mean((cells) => rowOf(cells) === y - 1),
  };
}
