/** JSON, with the containers that a user's measurement may return as arrays and objects. */
export function toJson(value: unknown): string {
  return JSON.stringify(value, (_, part) => {
    if (typeof part === 'bigint') return String(part);
    if (part instanceof Map) return Object.fromEntries(part);
    return part instanceof Set || ArrayBuffer.isView(part) ? Array.from(part as Set<unknown>) : part;
  });
}
