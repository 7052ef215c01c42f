import { nice, tickStep } from 'd3-array';
import * as z from 'zod';
import { describeFields, type FieldDescription } from '../../models/parameters.js';
import { textOf } from '../../shell.js';
import { make } from '../../sinks/live/page/elements.js';

type Entry = HTMLInputElement | HTMLSelectElement | HTMLTextAreaElement;

/** A slider reaches this many times its first value, in about this many steps. */
const SLIDER = { reach: 3, steps: 100 };

/** A slider for the values that are likely to be wanted next. Its box takes any other. */
function sliderFor(field: z.ZodNumber, box: HTMLInputElement, name: string): HTMLInputElement {
  const slider = make('input', { type: 'range', ariaLabel: `${name}, slider` });
  const follow = (): void => {
    const value = Number(box.value || box.placeholder);
    if (!field.safeParse(value).success) return;
    if (slider.max === '' || value > Number(slider.max) || value < Number(slider.min)) {
      const [, reach] = nice(0, Math.max(field.isInt ? 10 : 1, SLIDER.reach * Math.abs(value)), 5);
      const [low, high] = [Math.max(field.minValue ?? 0, -reach), Math.min(field.maxValue ?? reach, reach)];
      const step = field.isInt ? 1 : tickStep(low, high, SLIDER.steps);
      Object.assign(slider, { min: field.safeParse(low).success ? low : low + step, max: high, step });
    }
    slider.value = String(value);
  };
  follow();
  box.addEventListener('change', follow);
  slider.addEventListener('input', () => {
    box.value = slider.value;
  });
  return slider;
}

function entryFor({ choices, fallback, form }: FieldDescription, text: string): Entry {
  const usual = fallback === undefined ? '' : textOf(fallback);
  const typed = {
    value: text || usual,
    placeholder: usual,
    autocomplete: 'off',
    autocapitalize: 'off',
    spellcheck: false,
  } as const;
  if (form === 'lines') return make('textarea', { ...typed, rows: usual ? 11 : 5, wrap: 'off' });
  if (!choices) return make('input', typed);
  // The control shows the link's value even if the model refuses it.
  const options = [...new Set([usual, ...choices, text || usual])].map((value) =>
    make('option', { value, selected: value === (text || usual) }, value || 'default'),
  );
  return make('select', {}, ...options);
}

/** In a box of several lines, Enter starts a line and not a run. */
function applyButton(entry: Entry): HTMLButtonElement {
  const onclick = (): boolean => entry.dispatchEvent(new Event('change', { bubbles: true }));
  return make('button', { type: 'button', onclick }, `Apply the ${entry.name}`);
}

/** A labelled control for each field of a schema. One is `rare` if it has no default and is not set. */
export function controlsFor(
  schema: z.ZodObject,
  settings: Record<string, string>,
  sliders: boolean,
): { control: HTMLElement; rare: boolean }[] {
  return describeFields(schema).map((description) => {
    const { name, meaning, allowed } = description;
    const entry = Object.assign(entryFor(description, settings[name] ?? ''), {
      name,
      id: `set-${name}`,
      title: allowed,
    });
    entry.setAttribute('aria-describedby', `about-${name}`);
    const rare = entry.value === '';
    const field = schema.shape[name].unwrap?.() ?? schema.shape[name];
    const slides = sliders && !rare && field instanceof z.ZodNumber && entry instanceof HTMLInputElement;
    const control = make(
      'div',
      { className: 'control' },
      make('label', { htmlFor: entry.id }, name),
      ...(slides ? [sliderFor(field, entry, name)] : []),
      entry,
      make('small', { id: `about-${name}` }, meaning),
      ...(description.form === 'lines' ? [applyButton(entry)] : []),
    );
    return { control, rare };
  });
}
