const dot = (one: number[], other: number[]): number => one.reduce((sum, value, at) => sum + value * other[at], 0);

/**
 * A least-squares fit is linear in the data, and so is any sum of its coefficients. This gives the weight of each
 * datum in Σ `functional`ₖ cₖ, where row i of `design` holds the basis functions at datum i. The errors of the data
 * then propagate exactly, with no need for the coefficients' covariance.
 */
export function fitWeights(design: number[][], functional: number[]): number[] {
  // In an orthonormal basis a coefficient is a dot product with the data, so the functional is carried into one.
  const basis: { column: number[]; value: number }[] = [];
  for (let [term, value] of functional.entries()) {
    let column = design.map((row) => row[term]);
    // Powers are nearly parallel: a second pass removes what round-off left of the first.
    for (const earlier of [...basis, ...basis]) {
      const overlap = dot(column, earlier.column);
      column = column.map((entry, at) => entry - overlap * earlier.column[at]);
      value -= overlap * earlier.value;
    }
    const norm = Math.sqrt(dot(column, column));
    if (!(norm > 0)) throw new RangeError('the data do not determine the fit');
    basis.push({ column: column.map((entry) => entry / norm), value: value / norm });
  }
  return design.map((_, at) => basis.reduce((sum, { column, value }) => sum + value * column[at], 0));
}
