import { useRef, useState } from 'preact/hooks';
import { CHARACTER_KEYS, MEDIA_KEYS, MODIFIERS, NAMED_KEYS, type Page, TEXT_LIMIT } from '../protocol.js';
import { editBetween } from './edits.js';
import { Arrow, DIRECTIONS } from './hold.js';
import { link, useNews } from './link.js';

const KEY_LABELS: Readonly<Record<string, string>> = {
  backspace: 'Erase',
  volume_down: 'Quieter',
  volume_up: 'Louder',
  play_pause: 'Play / pause',
};
const labelOf = (key: string): string => KEY_LABELS[key] ?? key.charAt(0).toUpperCase() + key.slice(1);

/** A key on the page leaves the focus in the text box, so that the phone's keyboard stays open. */
const keepFocus = (event: Event): void => event.preventDefault();

/** On Inroad's own computer, what is typed may land in the same box and be typed again, without end. */
const ON_THIS_COMPUTER = ['127.0.0.1', 'localhost', '[::1]'].includes(location.hostname);
/** Nobody makes this many edits with no pause between them. */
const ECHO = { edits: 30, gapMs: 150 };

/** Says, at each edit, whether the box seems to be hearing itself. */
function echoWatch(): () => boolean {
  let [last, run] = [0, 0];
  return () => {
    run = performance.now() - last < ECHO.gapMs ? run + 1 : 0;
    last = performance.now();
    return ON_THIS_COMPUTER && run >= ECHO.edits;
  };
}

/** Spaces and line ends that a button types on this computer would press it again if it kept the focus. */
function stepOff({ currentTarget }: Event): void {
  if (ON_THIS_COMPUTER) (currentTarget as HTMLElement).closest('section')?.focus();
}

/** `ready` is false while there is no connection. */
export function Keyboard({ ready }: { readonly ready: boolean }) {
  const box = useRef<HTMLInputElement>(null);
  const typed = useRef('');
  const [echoing] = useState(echoWatch);
  const [echoed, setEchoed] = useState(false);
  const [modifiers, setModifiers] = useState<readonly string[]>([]);

  /** After a key the cursor may be anywhere, so the box no longer shows what is before it. */
  function startAfresh(): void {
    typed.current = '';
    if (box.current) box.current.value = '';
    setModifiers([]);
  }

  function stopEcho(): void {
    if (!echoing()) return;
    box.current?.blur();
    setEchoed(true);
  }

  function tap(key: string): void {
    link.send({ kind: 'key', key, modifiers });
    startAfresh();
  }

  function edited(value: string): void {
    const edit = editBetween(typed.current, value);
    const key = edit.text === ' ' ? 'space' : edit.text.toLowerCase();
    if (modifiers.length > 0 && edit.text.length === 1 && CHARACTER_KEYS.includes(key)) tap(key);
    else if (modifiers.length > 0 && edit.text === '' && edit.erase > 0) tap('backspace');
    else {
      link.send({ kind: 'text', ...edit });
      typed.current = value;
      setModifiers([]);
    }
  }

  useNews('reset', startAfresh);

  return (
    <section class="keyboard" aria-label="Keyboard">
      <label>
        Type live
        <input
          ref={box}
          autocomplete="off"
          autocapitalize="off"
          enterkeyhint="enter"
          placeholder="Each letter is sent at once"
          maxLength={TEXT_LIMIT}
          readOnly={!ready}
          onInput={({ currentTarget }) => {
            edited(currentTarget.value);
            stopEcho();
          }}
          onKeyDown={({ key, isComposing, currentTarget }) => {
            if (key === 'Enter' && !isComposing) tap('enter');
            else if (key === 'Backspace' && currentTarget.value === '') tap('backspace');
            else return;
            stopEcho();
          }}
        />
      </label>
      {echoed && (
        <p class="problem" role="alert">
          What you typed came back to this box, since Inroad types on this computer. Open the remote on a phone instead.
        </p>
      )}
      <div class="keys">
        {MODIFIERS.map((name) => (
          <button
            key={name}
            type="button"
            aria-pressed={modifiers.includes(name)}
            onMouseDown={keepFocus}
            onClick={() => setModifiers(MODIFIERS.filter((each) => modifiers.includes(each) !== (each === name)))}
          >
            {labelOf(name)}
          </button>
        ))}
        {[...NAMED_KEYS, ...MEDIA_KEYS].map((key) => {
          const arrow = DIRECTIONS.some(({ name }) => name === key);
          const label = arrow ? `${labelOf(key)} arrow` : undefined;
          return (
            <button key={key} type="button" aria-label={label} onMouseDown={keepFocus} onClick={() => tap(key)}>
              {arrow ? <Arrow to={key} /> : labelOf(key)}
            </button>
          );
        })}
      </div>
    </section>
  );
}

/** Outlives the box, so that neither a change of page nor a lost connection costs a message. */
const draft = { text: '', sent: '' };
link.addEventListener('typed', () => {
  if (draft.text === draft.sent) draft.text = '';
});

export function Compose({ ready }: { readonly ready: boolean }) {
  const [text, setText] = useState(draft.text);
  useNews('typed', () => setText(draft.text));

  function send(event: Event): void {
    if (!ready || text === '') return;
    stepOff(event);
    draft.sent = text;
    link.send({ kind: 'text', erase: 0, text, draft: true });
  }

  return (
    <section class="compose" aria-label="Message" tabIndex={-1}>
      <label>
        Write or dictate, then send
        <textarea
          rows={3}
          maxLength={TEXT_LIMIT}
          value={text}
          onInput={({ currentTarget }) => {
            draft.text = currentTarget.value;
            setText(draft.text);
          }}
        />
      </label>
      <button type="button" class="primary" aria-disabled={!ready} onClick={send}>
        Send
      </button>
    </section>
  );
}

export function Snippets({ snippets, page, ready }: Pick<Page, 'snippets'> & { page: number; ready: boolean }) {
  return (
    <section class="snippets" aria-label="Saved texts" tabIndex={-1}>
      {snippets.map(({ label, text }, index) => (
        <details key={`${index} ${label}`} name="snippet">
          <summary>
            {label}
            <Arrow to="down" />
          </summary>
          <p>{text}</p>
          <button
            type="button"
            class="primary"
            aria-label={`Type it: ${label}`}
            aria-disabled={!ready}
            onClick={(event) => {
              stepOff(event);
              if (ready) link.send({ kind: 'snippet', page, index });
            }}
          >
            Type it
          </button>
        </details>
      ))}
    </section>
  );
}
