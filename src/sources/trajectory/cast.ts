// Who is who: the tracers, the bath, and what is neither.

import type { Label, TrajectoryParams, TrajectorySettings } from '../../models/trajectory.js';
import { listed, quoted } from './reading.js';
import { plainNumber } from './row-bytes.js';

export type Part = 'tracer' | 'bath' | 'none';

/** Enough to list in a message. */
const TYPES_KEPT = 100;

/** 7, "7" and "7.0" are one label. */
function spelling(label: Label): string {
  const text = String(label).trim();
  return Number.isNaN(plainNumber(text)) ? text : String(Number(text));
}

const isName = (label: Label): boolean => Number.isNaN(plainNumber(spelling(label)));

export class Cast {
  /** The tracers that were listed, by their ids in the stream. */
  readonly ids: number[];
  readonly needsTypes: boolean;
  readonly hasNamedTypes: boolean;
  /** Whether ids are names, which are then numbered as they come. */
  readonly named: boolean;
  private readonly listedIds: Set<number>;
  private readonly numbers = new Map<string, number>();
  private readonly names = new Map<number, string>();
  private readonly partsByType = new Map<string, Part>();

  constructor(private readonly settings: TrajectorySettings) {
    const { tracer = [], tracerType = [], bathType = [] } = settings;
    this.named = tracer.some(isName);
    this.ids = [...new Set(tracer.map((label) => (this.named ? this.numberOf(String(label)) : Number(label))))];
    this.listedIds = new Set(this.ids);
    this.needsTypes = tracerType.length + bathType.length > 0;
    this.hasNamedTypes = [...tracerType, ...bathType].some(isName);
  }

  numberOf(name: string): number {
    const key = spelling(name);
    let id = this.numbers.get(key);
    if (id !== undefined) return id;
    if (!this.named && this.listedIds.has(Number(key))) return Number(key);
    // A name must not be taken for a tracer that was listed by number.
    id = this.named
      ? this.names.size
      : this.ids.reduce((most, other) => Math.max(most, other + 1), 0) + this.names.size;
    this.numbers.set(key, id);
    this.names.set(id, key);
    return id;
  }

  /** An id as the file has it. */
  labelOf(id: number): Label {
    return this.names.get(id) ?? id;
  }

  /** An id in a message. */
  nameOf(id: number): string {
    const name = this.names.get(id);
    return name === undefined ? String(id) : quoted(name);
  }

  partOf(id: number, type?: string): Part {
    if (this.listedIds.has(id)) return 'tracer';
    if (type === undefined) return 'bath';
    let part = this.partsByType.get(type);
    if (part) return part;
    const { tracerType, bathType } = this.settings;
    const isIn = (types: Label[]): boolean => types.some((other) => spelling(other) === spelling(type));
    part = tracerType && isIn(tracerType) ? 'tracer' : !bathType || isIn(bathType) ? 'bath' : 'none';
    if (part !== 'bath' || this.partsByType.size < TYPES_KEPT) this.partsByType.set(type, part);
    return part;
  }

  /** The types that have been seen, the listed tracers' aside. */
  types(part?: Part): string[] {
    const found = [...this.partsByType].filter(([, its]) => !part || its === part).map(([type]) => spelling(type));
    return [...new Set(found)].sort((one, other) => one.localeCompare(other, 'en', { numeric: true }));
  }

  /** Those of some types that no particle has had. */
  absent(types: Label[]): Label[] {
    const found = this.types();
    return types.filter((type) => !found.includes(spelling(type)));
  }

  /** The types in a message. */
  typeList(part?: Part): string {
    return listed(this.types(part).map((type) => (isName(type) ? quoted(type) : type)));
  }

  /** What a result's parameters say of it. */
  params(): Pick<TrajectoryParams, 'tracers' | 'tracerType' | 'bathType' | 'passes'> {
    const { tracer = [], tracerType, bathType, passes } = this.settings;
    return {
      ...((this.named || tracer.length > 1) && { tracers: tracer.join(',') }),
      ...(tracerType && { tracerType: tracerType.join(',') }),
      ...(bathType && { bathType: bathType.join(',') }),
      ...(passes && { passes }),
    };
  }
}
