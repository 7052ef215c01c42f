// Rules for P = ∫₀¹ ρ_W(λ)/λ dλ, each a weighted sum of ρ_W.
//
// In equilibrium ρ_W = zλ/(1 + zλ), where z is particles over holes. In a dense channel the pole at λ = −1/z comes
// close, and no low polynomial in λ will do. So the integral is taken in u = ln(1 + zλ)/ln(1 + z), in which the
// equilibrium integrand is constant, and a driven one is smooth.

import { fitWeights } from './fit.js';
import { gaussLegendre } from './quadrature.js';

export interface Rule {
  lambdas: number[];
  weights: number[];
}

export const PAPER = { steps: 20, degree: 7 };
/** The default rule has the fewest nodes that reach this relative error, where the local z is off by this factor. */
const DEFAULT_RULE = { fewest: 4, most: 40, error: 1e-4, factor: 2 };
/** Other λ are fitted with at most this many terms: more would magnify their noise. */
const MOST_TERMS = 5;

/** λ = 0 needs no run, as nothing enters the site. */
export function paperLambdas(): number[] {
  return Array.from({ length: PAPER.steps }, (_, step) => (step + 1) / PAPER.steps);
}

/** The factor from ρ_W to the integrand in u. */
function jacobian(lambda: number, z: number): number {
  return (Math.log1p(z) * (1 + z * lambda)) / (z * lambda);
}

/** How far a rule is off for a site in local equilibrium at this z. */
export function ruleError({ lambdas, weights }: Rule, z: number): number {
  const sum = lambdas.reduce((total, lambda, node) => total + (weights[node] * z * lambda) / (1 + z * lambda), 0);
  return Math.abs(sum - Math.log1p(z));
}

/** How many nodes a channel needs if the z along its wall is at most `densest`. */
export function nodesNeeded(z: number, densest: number): number {
  const { fewest, most, error, factor } = DEFAULT_RULE;
  const trials = [z / factor, Math.max(z, densest) * factor];
  const suffices = (rule: Rule): boolean => trials.every((local) => ruleError(rule, local) < error * Math.log1p(local));
  let nodes = fewest;
  while (nodes < most && !suffices(gaussRule(z, nodes))) nodes++;
  return nodes;
}

/** Gauss–Legendre in u. */
export function gaussRule(z: number, count: number): Rule {
  const { nodes, weights } = gaussLegendre(count);
  // λ goes into the seeds, so it is rounded: the last bit of expm1 may differ between machines.
  const lambdas = nodes.map((u) => Number((Math.expm1(u * Math.log1p(z)) / z).toPrecision(10)));
  return { lambdas, weights: weights.map((weight, node) => weight * jacobian(lambdas[node], z)) };
}

/** The paper's rule: fit ρ_W = Σ cₖλᵏ for k from 1 to 7, and take Σ cₖ/k. */
export function paperRule(lambdas: number[]): Rule {
  const powers = Array.from({ length: PAPER.degree }, (_, index) => index + 1);
  const design = lambdas.map((lambda) => powers.map((power) => lambda ** power));
  const integrals = powers.map((power) => 1 / power);
  return { lambdas, weights: fitWeights(design, integrals) };
}

/** The rule for ascending λ in (0, 1]: Gauss's if they are its nodes, or else a fit of ρ_W by a polynomial in u. */
export function ruleAt(lambdas: number[], z: number): Rule {
  if (lambdas.length <= 100) {
    const gauss = gaussRule(z, lambdas.length);
    if (gauss.lambdas.every((node, index) => Math.abs(node / lambdas[index] - 1) < 1e-6)) return gauss;
  }
  const powers = Array.from({ length: Math.min(MOST_TERMS, lambdas.length) }, (_, power) => power);
  const design = lambdas.map((lambda) =>
    powers.map((power) => (Math.log1p(z * lambda) / Math.log1p(z)) ** power / jacobian(lambda, z)),
  );
  const integrals = powers.map((power) => 1 / (power + 1));
  return { lambdas, weights: fitWeights(design, integrals) };
}
