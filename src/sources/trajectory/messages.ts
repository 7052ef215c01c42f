// How values are written in warnings and refusals.

/** The file's own text in a message: short, and with control characters escaped. */
export function quoted(text: string): string {
  return JSON.stringify(text.length > 60 ? `${text.slice(0, 59)}…` : text).replace(/\p{Cc}/gu, '?');
}

export function counted(count: number, noun: string): string {
  return `${count} ${noun}${Math.abs(count) === 1 ? '' : 's'}`;
}

/** A number in a message, without the round-off of a product. */
export function rounded(value: number): number {
  return Number(value.toPrecision(10));
}

/** A size in a message. */
export function roughly(value: number): number {
  return Number(value.toPrecision(3));
}

/** The first few of a list. */
export function listed(items: unknown[], most = 10): string {
  return `${items.slice(0, most).join(', ')}${items.length > most ? ', …' : ''}`;
}
