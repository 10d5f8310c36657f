import type { ComponentChildren, JSX } from 'preact';
import { useEffect, useId, useState } from 'preact/hooks';
import { attempt } from '../news.js';
import { Icon, type IconName } from './icon.js';

// Every control is a button, a link or a text box, so that the player's own controls can work all of them.

export function Panel({ title, children }: { title: string; children: ComponentChildren }): JSX.Element {
  return (
    <div class="panel" data-group>
      <h2>{title}</h2>
      {children}
    </div>
  );
}

export function Row({ children }: { children: ComponentChildren }): JSX.Element {
  return <div class="row">{children}</div>;
}

interface ButtonProps {
  readonly children?: ComponentChildren;
  readonly icon?: IconName;
  /** For one that shows only its icon. */
  readonly label?: string;
  readonly look?: 'primary' | 'danger' | 'quiet';
  readonly pressed?: boolean;
  /** It is often wanted several times running, so a scan stays with it. */
  readonly again?: boolean;
  onPress?(): void;
  /** Asks something of the service. What it resolves to, or why it failed, becomes the news. */
  work?(): Promise<unknown>;
}

export function Button({ children, icon, label, look, pressed, again, onPress, work }: ButtonProps): JSX.Element {
  const [busy, setBusy] = useState(false);
  function press(): void {
    onPress?.();
    if (!work || busy) return;
    setBusy(true);
    void attempt(work).finally(() => setBusy(false));
  }
  return (
    <button
      type="button"
      class={look}
      aria-label={label}
      aria-pressed={pressed}
      aria-busy={busy || undefined}
      data-again={again || undefined}
      onClick={press}
    >
      {icon && <Icon name={icon} />}
      {children}
    </button>
  );
}

interface TileProps {
  readonly picture: JSX.Element;
  readonly title: string;
  readonly hint?: ComponentChildren;
  readonly href?: string;
  onPress?(): void;
}

export function Tile({ picture, title, hint, href, onPress }: TileProps): JSX.Element {
  const inside = (
    <>
      {picture}
      <span>
        <strong>{title}</strong> {hint && <small>{hint}</small>}
      </span>
    </>
  );
  return href ? (
    <a class="tile" href={href}>
      {inside}
    </a>
  ) : (
    <button type="button" class="tile" onClick={onPress}>
      {inside}
    </button>
  );
}

export interface Option {
  readonly value: string;
  readonly label: string;
  readonly hint?: string;
}

interface ChoiceProps {
  readonly legend: string;
  readonly hint?: string;
  readonly options: readonly Option[];
  readonly value: string | readonly string[] | undefined;
  onChoose(value: string): void;
}

export function Choice({ legend, hint, options, value, onChoose }: ChoiceProps): JSX.Element {
  return (
    <fieldset>
      <legend>{legend}</legend>
      {hint && <small>{hint}</small>}
      <div class={options.some((option) => option.hint) ? 'explained' : 'row'}>
        {options.map((option) => (
          <Button
            key={option.value}
            pressed={[value].flat().includes(option.value)}
            onPress={() => onChoose(option.value)}
          >
            {option.label} {option.hint && <small>{option.hint}</small>}
          </Button>
        ))}
      </div>
    </fieldset>
  );
}

interface TextBoxProps {
  readonly label: string;
  readonly hint?: string;
  readonly value: string;
  readonly empty?: string;
  onChange(value: string): void;
  /** What goes on either side of the box. */
  readonly around?: readonly [ComponentChildren, ComponentChildren];
}

export function TextBox({ label, hint, value, empty, onChange, around }: TextBoxProps): JSX.Element {
  const id = useId();
  return (
    <div class={around ? 'field stepper' : 'field'} data-group>
      <div>
        <label for={id}>{label}</label>
        {hint && <small id={`${id}-hint`}>{hint}</small>}
      </div>
      <div class="box">
        {around?.[0]}
        <input
          id={id}
          type="text"
          value={value}
          placeholder={empty}
          spellcheck={false}
          autocomplete="off"
          aria-describedby={hint ? `${id}-hint` : undefined}
          onInput={(event) => onChange(event.currentTarget.value)}
        />
        {around?.[1]}
      </div>
    </div>
  );
}

/** Draws what is inside only while it is open. */
export function More({ title, children }: { title: string; children: ComponentChildren }): JSX.Element {
  const [open, setOpen] = useState(false);
  return (
    <div class="more" data-group>
      <button type="button" class="quiet" aria-expanded={open} onClick={() => setOpen(!open)}>
        <Icon name={open ? 'down' : 'next'} />
        {title}
      </button>
      {open && children}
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

/** What stands in the place of something that has been asked for. */
export function Waiting({ error, text = 'One moment…' }: { error?: string; text?: string }): JSX.Element {
  return (
    <p role="status" class={error ? 'failed' : 'muted waiting'}>
      {error ?? text}
    </p>
  );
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
