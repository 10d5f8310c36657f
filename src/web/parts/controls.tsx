import type { ComponentChildren, JSX } from 'preact';
import { useEffect, useId, useRef, useState } from 'preact/hooks';

// Every control here is a button or a text box, so that Tab and Enter alone, and so two switches, can work the page.

export function Panel({ title, children }: { title: string; children: ComponentChildren }): JSX.Element {
  return (
    <div class="panel">
      <h2>{title}</h2>
      {children}
    </div>
  );
}

export interface Option {
  readonly value: string;
  readonly label?: string;
  readonly hint?: string;
}

interface ChoiceProps {
  readonly legend: string;
  readonly options: readonly (Option | string)[];
  readonly value: string | undefined;
  onChoose(value: string): void;
}

export function Choice({ legend, options, value, onChoose }: ChoiceProps): JSX.Element {
  return (
    <fieldset>
      <legend>{legend}</legend>
      <div class="row">
        {options
          .map((option): Option => (typeof option === 'string' ? { value: option } : option))
          .map((option) => (
            <button
              key={option.value}
              type="button"
              class={option.hint ? 'explained' : ''}
              aria-pressed={option.value === value}
              onClick={() => onChoose(option.value)}
            >
              {option.label ?? option.value}
              {option.hint && <small>{option.hint}</small>}
            </button>
          ))}
      </div>
    </fieldset>
  );
}

export function Field({
  label,
  hint,
  value,
  onChange,
}: {
  label: string;
  hint?: string;
  value: string;
  onChange(value: string): void;
}): JSX.Element {
  const id = useId();
  return (
    <div class="field">
      <label for={id}>{label}</label>
      {hint && <small id={`${id}-hint`}>{hint}</small>}
      <input
        id={id}
        type="text"
        value={value}
        spellcheck={false}
        autocomplete="off"
        aria-describedby={hint ? `${id}-hint` : undefined}
        onInput={(event) => onChange(event.currentTarget.value)}
      />
    </div>
  );
}

export function Chips({ items, none }: { items: readonly string[]; none: string }): JSX.Element {
  if (items.length === 0) return <span class="muted">{none}</span>;
  return (
    <ul class="chips">
      {items.map((item) => (
        <li key={item}>{item}</li>
      ))}
    </ul>
  );
}

/** Runs a request, and gives an element that announces how it went. `work` resolves to what to say. */
export function useOutcome(): [JSX.Element, (work: () => Promise<unknown>) => Promise<void>] {
  const [outcome, set] = useState({ text: '', failed: false });
  const requests = useRef(0);
  async function run(work: () => Promise<unknown>): Promise<void> {
    const request = ++requests.current;
    set({ text: '', failed: false });
    try {
      const said = await work();
      // A slow request that went well must not wipe what a later one has said.
      if (request === requests.current) set({ text: typeof said === 'string' ? said : '', failed: false });
    } catch (error) {
      set({ text: error instanceof Error ? error.message : String(error), failed: true });
    }
  }
  const element = (
    <p role="status" class={outcome.failed ? 'outcome failed' : 'outcome'}>
      {outcome.text}
    </p>
  );
  return [element, run];
}

/** The page's clock, redrawing every `period` ms while `running`. */
export function useClock(running: boolean, period: number): number {
  const [, tick] = useState(0);
  useEffect(() => {
    if (!running) return undefined;
    const timer = setInterval(() => tick(performance.now()), period);
    return () => clearInterval(timer);
  }, [running, period]);
  return performance.now();
}
