import { messageOf } from '../../errors.js';
import { formatParams } from '../../sinks/format.js';
import { element, make } from '../../sinks/live/page/elements.js';
import { fillingOf } from '../../sinks/shown-settings.js';
import { drawSeed } from '../../sources/seed.js';
import { VERSION } from '../../version.js';
import { LIMITS } from '../limits.js';
import { PRESETS } from '../presets.js';
import {
  fragmentOf,
  isLabModel,
  LAB_MODELS,
  type LabPlan,
  planOf,
  presetOf,
  presetSettings,
  runSchema,
  type Settings,
  settingsIn,
} from '../settings.js';
import { controlsFor } from './controls.js';
import { Runner } from './runner.js';

/** A key held down on a slider starts one run, not one for each step. */
const SETTLE_MILLISECONDS = 150;

const form = element<HTMLFormElement>('form');
const chooser = element<HTMLSelectElement>('preset');
const entryOf = (name: string): HTMLInputElement => element(`set-${name}`);
const runner = new Runner(showRefusal);
/** The settings that have no control. */
let chosen: Settings = {};
let settling: ReturnType<typeof setTimeout> | undefined;

/** Shows a refusal beside the control of the setting that its first word names, if there is one. */
function showRefusal(message: string): void {
  for (const entry of form.querySelectorAll('[aria-invalid]')) entry.removeAttribute('aria-invalid');
  const refusal = element('refusal');
  const entry = document.getElementById(`set-${/^\w*/.exec(message)?.[0]}`);
  entry?.setAttribute('aria-invalid', 'true');
  (entry?.parentElement ?? element('note')).after(refusal);
  refusal.textContent = message;
  if (!message) return;
  for (let fold = refusal.closest('details'); fold; fold = fold.parentElement?.closest('details') ?? null)
    fold.open = true;
  refusal.scrollIntoView({ block: 'nearest' });
}

function showForm(settings: Settings): void {
  const { model, preset } = settings;
  const isPreset = presetOf(settings)?.model === model;
  chosen = isPreset ? { preset, model } : { model };
  chooser.value = isPreset ? preset : '';
  element('note').textContent = (isPreset && presetOf(settings)?.note) || '';
  showRefusal('');
  const controls = isLabModel(model) ? controlsFor(LAB_MODELS[model].schema, settings, true) : [];
  const groups = {
    usual: controls.filter(({ rare }) => !rare),
    rare: controls.filter(({ rare }) => rare),
    run: controlsFor(runSchema, settings, false),
  };
  for (const [id, group] of Object.entries(groups)) element(id).replaceChildren(...group.map(({ control }) => control));
}

/** Shows what follows from the parameters, and hides those that have no effect. */
function showSystem({ model, params }: LabPlan): void {
  const { schema, unused, warnings, table } = LAB_MODELS[model];
  const hidden = unused?.(params) ?? [];
  for (const name of Object.keys(schema.shape)) {
    const entry = entryOf(name);
    // One that the user has just set stays, so that it can be changed back.
    (entry.parentElement as HTMLElement).hidden = hidden.includes(name) && entry.value === entry.placeholder;
  }
  element('filling').textContent = formatParams(fillingOf({ model, params, table: table?.(params) }));
  element('warnings').replaceChildren(...warnings(params).map((warning) => make('li', {}, warning)));
}

/** Throws, and changes nothing, if the settings are refused. */
function run(settings: Settings): void {
  const plan = planOf(settings, drawSeed());
  const seed = String(plan.seed);
  const fragment = fragmentOf({ ...settings, seed });
  // This throws if the link is too long to be opened again.
  settingsIn(fragment);
  history.replaceState(null, '', fragment);
  entryOf('seed').value = seed;
  for (const name of ['time', 'warmUp'] as const) entryOf(name).placeholder = String(plan[name]);
  showSystem(plan);
  showRefusal('');
  runner.start(plan);
}

function runForm(): void {
  clearTimeout(settling);
  try {
    run({ ...chosen, ...(Object.fromEntries(new FormData(form)) as Settings) });
  } catch (error) {
    showRefusal(messageOf(error));
  }
}

function openLink(): void {
  clearTimeout(settling);
  try {
    showForm({});
    const settings = settingsIn(location.hash);
    showForm(settings);
    run(settings);
  } catch (error) {
    runner.clear();
    showRefusal(messageOf(error));
  }
}

/** Starts afresh from a preset, or else from a model's defaults. The browser's Back button returns. */
function goTo(start: Settings): void {
  location.hash = fragmentOf(presetOf(start) ? presetSettings(start.preset) : start);
}

/** Where there is no clipboard, the text is offered to be copied by hand. */
function copyOnClick(id: string, text: () => string): void {
  const button = element(id);
  const label = button.textContent;
  button.addEventListener('click', async () => {
    try {
      await navigator.clipboard.writeText(text());
      button.textContent = 'Copied';
      setTimeout(() => button.replaceChildren(label ?? ''), 1500);
    } catch {
      prompt('Copy this:', text());
    }
  });
}

chooser.append(...Object.entries(PRESETS).map(([value, { title }]) => make('option', { value }, title)));
chooser.addEventListener('change', () => goTo({ preset: chooser.value }));
element('restore').addEventListener('click', () => goTo(chosen));
form.addEventListener('change', () => {
  clearTimeout(settling);
  settling = setTimeout(runForm, SETTLE_MILLISECONDS);
});
element('reseed').addEventListener('click', () => {
  entryOf('seed').value = '';
  runForm();
});
copyOnClick('copy-link', () => location.href);
copyOnClick('copy-command', () => element('command').textContent ?? '');
element<HTMLDetailsElement>('parameters').open = matchMedia('(min-width: 861px)').matches;
element('limits').textContent =
  `tracerflow ${VERSION}. All of it runs on this device, and nothing is sent anywhere. The lab takes up to ` +
  `${LIMITS.sites.toLocaleString('en')} sites, ${LIMITS.disks.toLocaleString('en')} disks and ${LIMITS.tracers} tracers.`;
addEventListener('hashchange', openLink);
openLink();
