import type { Label, TrajectoryParams, TrajectorySettings } from '../../models/trajectory.js';
import { listed, quoted } from './messages.js';
import { plainNumber } from './text/plain-number.js';

export type Role = 'tracer' | 'bath' | 'none';

/** Enough to list in a message. */
const TYPES_KEPT = 100;

/** 7, "7" and "7.0" are one label. */
function spelling(label: Label): string {
  const text = String(label).trim();
  return Number.isNaN(plainNumber(text)) ? text : String(Number(text));
}

const isName = (label: Label): boolean => Number.isNaN(plainNumber(spelling(label)));

/** Says which particles are tracers, bath or neither, and gives numbers to those whose ids are names. */
export class ParticleRoles {
  /** The tracers that were listed, by their ids in the stream. */
  readonly tracerIds: number[];
  readonly needsTypes: boolean;
  readonly hasNamedTypes: boolean;
  /** Whether ids are names, which are then numbered as they come. */
  readonly named: boolean;
  private readonly listedIds: Set<number>;
  private readonly numbers = new Map<string, number>();
  private readonly names = new Map<number, string>();
  private readonly rolesByType = new Map<string, Role>();

  constructor(private readonly settings: TrajectorySettings) {
    const { tracer = [], tracerType = [], bathType = [] } = settings;
    this.named = tracer.some(isName);
    this.tracerIds = [...new Set(tracer.map((label) => (this.named ? this.numberOf(String(label)) : Number(label))))];
    this.listedIds = new Set(this.tracerIds);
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
      : this.tracerIds.reduce((most, other) => Math.max(most, other + 1), 0) + this.names.size;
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

  roleOf(id: number, type?: string): Role {
    if (this.listedIds.has(id)) return 'tracer';
    if (type === undefined) return 'bath';
    let role = this.rolesByType.get(type);
    if (role) return role;
    const { tracerType, bathType } = this.settings;
    const isIn = (types: Label[]): boolean => types.some((other) => spelling(other) === spelling(type));
    role = tracerType && isIn(tracerType) ? 'tracer' : !bathType || isIn(bathType) ? 'bath' : 'none';
    if (role !== 'bath' || this.rolesByType.size < TYPES_KEPT) this.rolesByType.set(type, role);
    return role;
  }

  /** The types that have been seen, the listed tracers' aside. */
  types(role?: Role): string[] {
    const found = [...this.rolesByType].filter(([, its]) => !role || its === role).map(([type]) => spelling(type));
    return [...new Set(found)].sort((one, other) => one.localeCompare(other, 'en', { numeric: true }));
  }

  /** Those of some types that no particle has had. */
  absent(types: Label[]): Label[] {
    const found = this.types();
    return types.filter((type) => !found.includes(spelling(type)));
  }

  /** The types in a message. */
  typeList(role?: Role): string {
    return listed(this.types(role).map((type) => (isName(type) ? quoted(type) : type)));
  }

  /** The choice of particles, as a result's parameters record it. */
  params(): Pick<TrajectoryParams, 'tracers' | 'tracerType' | 'bathType' | 'passes' | 'fillGaps'> {
    const { tracer = [], tracerType, bathType, passes, fillGaps } = this.settings;
    return {
      ...((this.named || tracer.length > 1) && { tracers: tracer.join(',') }),
      ...(tracerType && { tracerType: tracerType.join(',') }),
      ...(bathType && { bathType: bathType.join(',') }),
      ...(passes && { passes }),
      ...(fillGaps === false && { fillGaps }),
    };
  }
}
