/** Whether two values hold the same data. The entries of a record, a set or a map may come in any order. */
export function isSameData(one: unknown, other: unknown): boolean {
  if (one === other || Object.is(one, other)) return true;
  if (typeof one !== 'object' || typeof other !== 'object' || !one || !other) return false;
  if (Object.getPrototypeOf(one) !== Object.getPrototypeOf(other)) return false;
  const [left, right] = [one, other].map((value): unknown[] => {
    if (value instanceof ArrayBuffer) return [...new Uint8Array(value)];
    if (value instanceof Date) return [value.getTime()];
    return Symbol.iterator in value ? [...(value as Iterable<unknown>)] : Object.entries(value);
  });
  const ordered = Array.isArray(one) || ArrayBuffer.isView(one) || one instanceof ArrayBuffer;
  const isMatched = (part: unknown, at: number): boolean =>
    isSameData(part, right[at]) || (!ordered && right.some((rival) => isSameData(part, rival)));
  return left.length === right.length && left.every(isMatched);
}
