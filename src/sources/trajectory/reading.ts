import { InputError, type WarningHandler } from '../../errors.js';
import type { TrajectorySettings } from '../../models/trajectory.js';
import type { ParticleRoles } from './particle-roles.js';

/** What the files of one analysis have in common. */
export interface SharedByFiles {
  settings: TrajectorySettings;
  particles: ParticleRoles;
  /** With several files, a warning names the one that it is about. */
  files: number;
  warnings: Map<string, { count: number; describe: (count: number) => string; explains?: string[] }>;
}

/** One reading of a file: its settings, and its warnings and refusals. */
export class Reading {
  readonly settings: TrajectorySettings;
  readonly particles: ParticleRoles;

  constructor(
    readonly path: string,
    private readonly shared: SharedByFiles,
    /** Hears what share of the file's bytes has been read. */
    readonly onProgress: (done: number) => void = () => undefined,
    private readonly earlier?: Reading,
  ) {
    this.settings = shared.settings;
    this.particles = shared.particles;
  }

  /** The same file from its start, with warnings that are never reported, so that nothing is counted twice. */
  again(): Reading {
    return new Reading(this.path, { ...this.shared, warnings: new Map() }, this.onProgress, this.first);
  }

  /** The first reading of this file, whose warnings are the ones reported. */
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

  /**
   * Notes something worth a warning. Each kind gives one, which describes its first case and counts them all. The kinds
   * that it `explains` are then not reported.
   */
  warn(kind: string, describe: (count: number) => string, explains?: string[]): void {
    const { warnings } = this.shared;
    const warning = warnings.get(kind) ?? {
      count: 0,
      explains,
      describe: this.isOneOfSeveral ? (count) => `${this.path}: ${describe(count)}` : describe,
    };
    warning.count++;
    warnings.set(kind, warning);
  }

  /** A warning about the analysis as a whole. */
  warnOfAll(kind: string, text: string): void {
    this.shared.warnings.set(kind, { count: 1, describe: () => text });
  }

  get isOneOfSeveral(): boolean {
    return this.shared.files > 1;
  }

  hasWarned(...kinds: string[]): boolean {
    return kinds.some((kind) => this.shared.warnings.has(kind));
  }

  report(onWarning: WarningHandler): void {
    const { warnings } = this.shared;
    const explained = [...warnings.values()].flatMap(({ explains = [] }) => explains);
    for (const [kind, { count, describe }] of warnings) if (!explained.includes(kind)) onWarning(describe(count));
  }
}
