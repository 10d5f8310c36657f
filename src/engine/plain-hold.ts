import type { Unsubscribable } from 'rxjs';
import type { ActionSpec, ControlSpec } from '../profile/model.js';
import type { Layers } from './layers.js';
import type { Claim, Ledger } from './ledger.js';
import type { Owner } from './press.js';

/**
 * A button's way into the ledger while it only holds targets. Its claims are made once and taken at each press, so a
 * press allocates nothing. It must send just what the `target` action would.
 */
export class PlainHold implements Unsubscribable {
  /** Nothing while the button does more than hold targets. */
  #claims: readonly Claim[] | undefined;
  /** What `#claims` were worked out for. */
  #active: readonly string[] | undefined;
  #redirect: Ledger['redirect'];
  readonly #byAction = new Map<ActionSpec | undefined, readonly Claim[]>();
  #owned = false;

  constructor(
    private readonly control: ControlSpec,
    private readonly owner: Owner,
    private readonly layers: Layers,
    private readonly ledger: Ledger,
  ) {
    this.#lookUp();
  }

  /** Says whether it has dealt with the press. */
  press(): boolean {
    const { ledger } = this;
    if (ledger.layers !== this.#active || ledger.redirect !== this.#redirect) this.#lookUp();
    const claims = this.#claims;
    if (!claims) return false;
    if (!this.#owned) this.owner.add(this);
    this.#owned = true;
    for (let i = 0; i < claims.length; i++) ledger.take(claims[i] as Claim);
    return true;
  }

  /** Harmless while it holds nothing. */
  release(): void {
    const claims = this.#claims;
    if (claims) for (let i = claims.length - 1; i >= 0; i--) this.ledger.release(claims[i]);
  }

  unsubscribe(): void {
    this.#owned = false;
    this.release();
  }

  #lookUp(): void {
    const { control, layers, ledger } = this;
    if (ledger.redirect !== this.#redirect) this.#byAction.clear();
    this.#active = ledger.layers;
    this.#redirect = ledger.redirect;
    const action = layers.actionOf(control, ledger.layers);
    const doesMore =
      (action && action.kind !== 'target') ||
      control.derived?.kind === 'direction' ||
      layers.chordsOf(control, ledger.layers).length > 0;
    this.#claims = doesMore ? undefined : this.#claimsOf(action);
  }

  #claimsOf(action: ActionSpec | undefined): readonly Claim[] {
    let claims = this.#byAction.get(action);
    if (!claims) {
      claims = (action?.holds ?? []).flatMap(({ target, value }) => this.ledger.prepare(target, value) ?? []);
      this.#byAction.set(action, claims);
    }
    return claims;
  }
}
