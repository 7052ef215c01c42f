import { sort } from 'd3-array';
import { listed, quoted } from '../messages.js';
import type { Reading } from '../reading.js';
import type { Snapshot } from '../snapshot.js';

/** A refusal lists this many of the ids that the file has. */
const IDS_SHOWN = 10;

/** Notes which particles are in the files, to say why no tracer was found, and what is being counted as bath. */
export class MissingTracerCheck {
  private readonly someIds = new Set<number>();
  private firstLine = 0;
  private seen?: number;
  private column = '';

  constructor(private readonly reading: Reading) {}

  see(snapshots: Snapshot[]): void {
    const { tracer, tracerType } = this.reading.settings;
    for (const { positions, tracers, line, setup } of snapshots) {
      if (this.seen !== undefined) return;
      this.firstLine ||= line;
      if (setup.idColumn) this.column ||= ` (from the column ${quoted(setup.idColumn)})`;
      this.seen = tracers[0]?.id;
      for (const id of positions.ids) if (this.someIds.size <= IDS_SHOWN) this.someIds.add(id);
      if (!tracer && !tracerType && this.seen === undefined) throw this.noTracer();
    }
  }

  /** For when no tracer has been in two frames. */
  noTracer(): Error {
    const { reading, seen, firstLine } = this;
    const { particles, settings } = reading;
    if (firstLine === 0) return reading.faultOfAll('it holds no whole frame');
    if (seen !== undefined)
      return reading.faultOfAll(
        `the tracer ${particles.nameOf(seen)} is in only one frame, and two are needed${this.column}`,
      );
    if (settings.tracerType)
      return reading.faultOfAll(
        `no particle has the tracer's type ${listed(settings.tracerType)}; the types are ${particles.typeList()}`,
      );
    const ids = sort(this.someIds).map((id) => particles.nameOf(id));
    const known =
      ids.length > 0
        ? `the ids from line ${firstLine} on are ${listed(ids, IDS_SHOWN)}${this.column}`
        : 'every frame is empty';
    const wanted = listed(particles.tracerIds.map((id) => particles.nameOf(id)));
    const cause = wanted
      ? `no particle has the tracer's id ${wanted}`
      : 'say which is the tracer, with --tracer or --tracer-type';
    return reading.faultOfAll(`${cause}; ${known}`);
  }

  checkTypes(): void {
    const { reading } = this;
    const { particles, settings } = reading;
    const absent = particles.absent([...(settings.tracerType ?? []), ...(settings.bathType ?? [])]);
    if (absent.length > 0)
      reading.warnOfAll(
        'type',
        `no particle has the type ${listed(absent)}; the types are ${particles.typeList() || "only the tracer's"}`,
      );
    if (!settings.bathType && particles.types('bath').length > 1)
      reading.warnOfAll(
        'types',
        `the types ${particles.typeList('bath')} are all counted as bath: to leave out walls or a solvent, give the bath's with --bath-type`,
      );
  }
}
