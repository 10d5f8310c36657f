import type { JSX } from 'preact';
import { useEffect, useState } from 'preact/hooks';
import { call } from '../api.js';
import { Button } from '../parts/controls.js';

interface Phone {
  readonly id: string;
  readonly name: string;
  readonly paired: string;
}

interface Invitation {
  readonly url: string;
  readonly qr: readonly (readonly boolean[])[];
}

/** Pairs phones with one input of type `remote`. `health` changes when one connects. */
export function Phones({ input, health }: { input: string; health: string }): JSX.Element {
  const [phones, setPhones] = useState<readonly Phone[]>([]);
  const [invitation, setInvitation] = useState<Invitation>();
  const act = <T,>(action: string, id?: string): Promise<T> =>
    call(`/api/phones/${encodeURIComponent(input)}`, { action, id });
  const refresh = (): Promise<void> => act<Phone[]>('phones').then(setPhones);
  useEffect(() => void refresh().catch(() => {}), [health]);
  useEffect(() => setInvitation(undefined), [phones.length]);
  const squares = invitation?.qr.flatMap((row, y) => row.map((dark, x) => (dark ? `M${x} ${y}h1v1h-1z` : '')));
  return (
    <div class="form" data-group>
      <div class="row">
        <Button look="primary" work={() => act<Invitation>('pair').then(setInvitation)}>
          Pair a phone
        </Button>
      </div>
      {invitation && (
        <figure>
          <svg
            class="qr"
            viewBox={`0 0 ${invitation.qr.length} ${invitation.qr.length}`}
            role="img"
            aria-label="A QR code of the address below"
          >
            <rect width="100%" height="100%" fill="#fff" />
            <path d={squares?.join('')} fill="#000" />
          </svg>
          <figcaption>
            Scan this with the phone's camera. It works once. <code>{invitation.url}</code>
          </figcaption>
        </figure>
      )}
      <div class="row">
        {phones.map(({ id, name, paired }) => (
          <Button key={id} look="danger" work={() => act('revoke', id).then(refresh)}>
            Unpair {name}
            {paired && <small>Paired {new Date(paired).toLocaleString()}</small>}
          </Button>
        ))}
      </div>
    </div>
  );
}
