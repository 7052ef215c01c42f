import { InputError, type WarningHandler } from '../../errors.js';
import type { TrajectorySettings } from '../../models/trajectory.js';

/** One reading of a file: its settings, and what there is to say of it. */
export class Reading {
  private readonly remarks = new Map<string, { count: number; describe: (count: number) => string }>();

  constructor(
    readonly path: string,
    readonly settings: TrajectorySettings,
    /** Hears what share of the file's bytes has been read. */
    readonly onProgress: (done: number) => void = () => undefined,
  ) {}

  /** The same file from its start, with remarks of its own so that nothing is counted twice. */
  again(changes: Partial<TrajectorySettings> = {}): Reading {
    return new Reading(this.path, { ...this.settings, ...changes }, this.onProgress);
  }

  fault(line: number | undefined, cause: string): InputError {
    return new InputError(`${this.path}${line === undefined ? '' : `, line ${line}`}: ${cause}`);
  }

  /** Notes something worth a warning. Each kind gives one, which describes its first case and counts them all. */
  remark(kind: string, describe: (count: number) => string): void {
    const remark = this.remarks.get(kind) ?? { count: 0, describe };
    remark.count++;
    this.remarks.set(kind, remark);
  }

  report(onWarning: WarningHandler): void {
    for (const { count, describe } of this.remarks.values()) onWarning(describe(count));
  }
}

/** The file's own text in a message: short, and with control characters escaped. */
export function quoted(text: string): string {
  return JSON.stringify(text.length > 60 ? `${text.slice(0, 59)}…` : text).replace(/\p{Cc}/gu, '?');
}

export function counted(count: number, noun: string): string {
  return `${count} ${noun}${count === 1 ? '' : 's'}`;
}

/** A number in a message, without the round-off of a product. */
export function rounded(value: number): number {
  return Number(value.toPrecision(10));
}
