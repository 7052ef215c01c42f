const NUMBER = /^[+-]?(\d+\.?\d*|\.\d+)(e[+-]?\d+)?$/i;

/** NaN unless the text is a finite decimal. */
export function plainNumber(text: string): number {
  const value = NUMBER.test(text) ? Number(text) : NaN;
  return Number.isFinite(value) ? value : NaN;
}

/** The same, where the exponent may follow a D. */
export function fortranNumber(text: string): number {
  return plainNumber(text.trim().replace(/d/i, 'e'));
}
