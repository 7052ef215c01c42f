/** Gaussian elimination for a handful of unknowns, where loading a matrix package would cost more than the theory. */
export function solveDense(matrix: number[][], rightSide: number[]): number[] {
  const size = rightSide.length;
  const rows = matrix.map((row, index) => [...row, rightSide[index]]);
  for (let column = 0; column < size; column++) {
    for (let row = column + 1; row < size; row++) {
      if (Math.abs(rows[row][column]) > Math.abs(rows[column][column]))
        [rows[column], rows[row]] = [rows[row], rows[column]];
    }
    for (let row = 0; row < size; row++) {
      if (row === column) continue;
      const factor = rows[row][column] / rows[column][column];
      for (let entry = column; entry <= size; entry++) rows[row][entry] -= factor * rows[column][entry];
    }
  }
  return rows.map((row, index) => row[size] / row[index]);
}
