import { InputError, type WarningHandler } from '../../errors.js';
import type { TrajectorySettings } from '../../models/trajectory.js';
import type { Cast } from './cast.js';

/** What the files of one analysis have in common. */
export interface Shared {
  settings: TrajectorySettings;
  cast: Cast;
  /** With several files, a remark names its own. */
  files: number;
  remarks: Map<string, { count: number; describe: (count: number) => string }>;
}

/** One reading of a file: its settings, and what there is to say of it. */
export class Reading {
  readonly settings: TrajectorySettings;
  readonly cast: Cast;

  constructor(
    readonly path: string,
    private readonly shared: Shared,
    /** Hears what share of the file's bytes has been read. */
    readonly onProgress: (done: number) => void = () => undefined,
    private readonly earlier?: Reading,
  ) {
    this.settings = shared.settings;
    this.cast = shared.cast;
  }

  /** The same file from its start, with remarks of its own so that nothing is counted twice. */
  again(): Reading {
    return new Reading(this.path, { ...this.shared, remarks: new Map() }, this.onProgress, this.first);
  }

  /** The reading whose remarks are reported, for what only a later one can see. */
  get first(): Reading {
    return this.earlier ?? this;
  }

  fault(line: number | undefined, cause: string): InputError {
    return new InputError(`${this.path}${line === undefined ? '' : `, line ${line}`}: ${cause}`);
  }

  /** A fault of all the files together. */
  faultOfAll(cause: string): InputError {
    return this.isOneOfSeveral
      ? new InputError(`the ${this.shared.files} files: ${cause}`)
      : this.fault(undefined, cause);
  }

  /** Notes something worth a warning. Each kind gives one, which describes its first case and counts them all. */
  remark(kind: string, describe: (count: number) => string): void {
    const { remarks } = this.shared;
    const remark = remarks.get(kind) ?? {
      count: 0,
      describe: this.isOneOfSeveral ? (count) => `${this.path}: ${describe(count)}` : describe,
    };
    remark.count++;
    remarks.set(kind, remark);
  }

  /** A remark on the analysis as a whole. */
  remarkOnAll(kind: string, text: string): void {
    this.shared.remarks.set(kind, { count: 1, describe: () => text });
  }

  get isOneOfSeveral(): boolean {
    return this.shared.files > 1;
  }

  hasRemarked(...kinds: string[]): boolean {
    return kinds.some((kind) => this.shared.remarks.has(kind));
  }

  report(onWarning: WarningHandler): void {
    for (const { count, describe } of this.shared.remarks.values()) onWarning(describe(count));
  }
}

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
