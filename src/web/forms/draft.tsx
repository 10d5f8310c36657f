import type { ComponentChildren, JSX } from 'preact';
import { useEffect, useRef, useState } from 'preact/hooks';
import type { Preview } from '../../library/desk.js';
import type { Edit } from '../../profile/edit.js';
import { call, profilePath } from '../api.js';
import { save } from '../changes.js';
import { messageOf } from '../news.js';
import { Button, Row } from '../parts/controls.js';
import { Icon } from '../parts/icon.js';
import { forPage } from '../words/messages.js';
import { useEditing } from './context.js';

const CHECK_AFTER_MS = 250;
const FINE: Preview = { errors: [], cautions: [] };

const preview = (id: string, edits: readonly Edit[]): Promise<Preview> =>
  call<Preview>(profilePath(id, '/preview'), { edits }).catch((error: unknown) => ({
    errors: [messageOf(error)],
    cautions: [],
  }));

interface SaveProps {
  readonly edits: readonly Edit[];
  readonly label?: string;
  readonly look?: 'primary' | 'danger';
  /** It is checked only when pressed. */
  readonly quiet?: boolean;
  /** Why it cannot be saved yet, where the profile's own checks would let it pass. */
  readonly refusal?: string;
  /** May give more to tell the player. */
  onSaved?(): unknown;
  readonly children?: ComponentChildren;
}

/** Saves some edits. What is wrong with them shows beforehand, and a caution is never saved past unseen. */
export function Save({
  edits,
  label = 'Save',
  look = 'primary',
  quiet,
  refusal,
  onSaved,
  children,
}: SaveProps): JSX.Element {
  const { id } = useEditing();
  const [found, setFound] = useState(FINE);
  const written = JSON.stringify(edits);
  useEffect(() => {
    let current = true;
    const timer = setTimeout(
      () => (quiet || edits.length === 0 ? setFound(FINE) : preview(id, edits).then((now) => current && setFound(now))),
      CHECK_AFTER_MS,
    );
    return () => {
      current = false;
      clearTimeout(timer);
    };
  }, [written]);

  async function work(): Promise<unknown> {
    if (edits.length === 0) return onSaved ? void onSaved() : 'Nothing has changed.';
    const now = refusal ? { ...FINE, errors: [refusal] } : await preview(id, edits);
    setFound(now);
    if (now.errors.length > 0 || now.cautions.some((each) => !found.cautions.includes(each))) return undefined;
    const told = await save(id, edits);
    const more = await onSaved?.();
    return typeof more === 'string' ? { ...told, text: told.text + more } : told;
  }
  const said = found.errors.length > 0 ? found.errors.slice(0, 2) : found.cautions.slice(0, 3);
  return (
    <div class="saving">
      <div role="status">
        {said.map((text) => (
          <p key={text} class={found.errors.length > 0 ? 'failed' : 'caution'}>
            <Icon name="warning" /> {forPage(text)}
          </p>
        ))}
      </div>
      <Row>
        <Button look={look} work={work}>
          {label}
          {found.errors.length === 0 && found.cautions.length > 0 && ' anyway'}
        </Button>
        {children}
      </Row>
    </div>
  );
}

/** An editor that has opened in place. The player's controls stay within it until it closes. */
export function Sheet({
  title,
  onClose,
  children,
}: {
  title: string;
  onClose(): void;
  children: ComponentChildren;
}): JSX.Element {
  const sheet = useRef<HTMLElement>(null);
  useEffect(() => {
    const before = document.activeElement;
    sheet.current?.focus({ preventScroll: true });
    sheet.current?.scrollIntoView({ block: 'nearest' });
    return () => (before instanceof HTMLElement ? before.focus({ preventScroll: true }) : undefined);
  }, []);
  return (
    <section
      class="sheet"
      aria-label={title}
      tabIndex={-1}
      ref={sheet}
      data-scope
      onKeyDown={({ key }) => key === 'Escape' && onClose()}
    >
      <h2>{title}</h2>
      {children}
    </section>
  );
}
