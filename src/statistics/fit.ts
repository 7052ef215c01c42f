import { createRequire } from 'node:module';

/**
 * A least-squares fit is linear in the data, and so is any sum of its coefficients. This gives the weight of each
 * datum in Σ `functional`ₖ cₖ, where row i of `design` holds the basis functions at datum i. The errors of the data
 * then propagate exactly, with no need for the coefficients' covariance.
 */
export function fitWeights(design: number[][], functional: number[]): number[] {
  // Loaded on use: few programs fit anything, and every worker imports this file.
  const { Matrix, QrDecomposition }: typeof import('ml-matrix') = createRequire(import.meta.url)('ml-matrix');
  const coefficients = new QrDecomposition(new Matrix(design)).solve(Matrix.eye(design.length));
  return Matrix.rowVector(functional).mmul(coefficients).getRow(0);
}
