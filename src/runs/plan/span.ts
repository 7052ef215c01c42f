// How long a run lasts, and which of that time is measured.

import { InputError } from '../../errors.js';
import { parseField, refuse } from '../../models/parameters.js';
import { checkWarmUp, MAX_TIME } from '../../models/run.js';
import { inWholeSteps, timesField } from '../../models/times.js';
import { requestedModel } from '../pipeline/variables.js';
import type { ResolvedRequest, StoredSettings } from './request.js';
import { checkedSetting } from './settings.js';

export interface Span {
  time: number;
  warmUp: number;
  /** Makes it an ensemble. `time` is then the last of these, and there is no warm-up. */
  times?: number[];
}

const DEFAULT_TIME = 1e6;
/** With a precision to stop at, the time is only a cap, and a tenth of it would be far too long a warm-up. In hop times. */
const WITH_PRECISION = { time: 1e9, warmUp: 1e4, relaxations: 10 };

/** What makes no sense with times, and why. */
const NOT_WITH_TIMES = {
  time: 'each replica runs to the last of the times',
  warmUp: 'an ensemble is measured from its start, which before can prepare',
  sharpen: 'it corrects averages over time in the steady state',
  record: 'a log holds one run, and an ensemble has thousands',
};

function ensembleSpan(request: ResolvedRequest, params: object): Span {
  for (const [name, reason] of Object.entries(NOT_WITH_TIMES))
    if (request[name as keyof typeof NOT_WITH_TIMES]) throw new InputError(`${name} does not go with times: ${reason}`);
  // Adding 0 turns −0 into 0, which is how it would be stored.
  const given = parseField('times', timesField, request.times).map((time) => time + 0);
  const dt = requestedModel(request).steps?.(params).dt;
  const times = dt ? inWholeSteps(given, dt) : given;
  return { time: times[times.length - 1], warmUp: 0, times };
}

export function spanOf(request: ResolvedRequest, params: object, stored?: StoredSettings): Span {
  if (request.times !== undefined) return ensembleSpan(request, params);
  const [model, { precision }] = [requestedModel(request), request];
  const hop = model.hopTime?.(params) ?? 1;
  const time =
    checkedSetting(request, 'time') ??
    (precision && !stored?.precision
      ? Math.max(Math.min(WITH_PRECISION.time * hop, MAX_TIME), stored?.time ?? 0)
      : (stored?.time ?? DEFAULT_TIME));
  const enough =
    Math.max(WITH_PRECISION.warmUp, Math.ceil((WITH_PRECISION.relaxations * model.relaxationTime(params)) / hop)) * hop;
  const warmUp =
    checkedSetting(request, 'warmUp') ?? stored?.warmUp ?? Math.min(time / 10, precision ? enough : Infinity);
  checkWarmUp(warmUp, time);
  const { frameInterval = 0 } = model.steps?.(params) ?? {};
  if (frameInterval > time - warmUp)
    refuse('frameInterval', `at most the time that is measured, ${time - warmUp}`, frameInterval);
  return { time, warmUp };
}
