import { Subject } from 'rxjs';
import type { Target } from '../profile/model.js';
import type { OutputEvent } from '../signals/events.js';
import type { Clock } from './clock.js';

interface Account {
  readonly target: Target;
  readonly claims: Claim[];
  sent: number;
  /** Counts up each time any target goes down. */
  downAt: number;
}

/** One holder's share of a target. */
export interface Claim {
  readonly account: Account;
  value: number;
}

/** Analog values are sent in steps this fine, so that rounding noise is not a change. */
const STEPS = 1e6;

function total({ target, claims }: Account): number {
  if (target.kind !== 'axis' && target.kind !== 'level') return claims.length > 0 ? 1 : 0;
  let sum = 0;
  for (const claim of claims) sum += claim.value;
  return Math.round(Math.max(target.kind === 'axis' ? -1 : 0, Math.min(1, sum)) * STEPS) / STEPS || 0;
}

/** The only door to outputs. It records who holds what, and sends only changes. */
export class Ledger {
  /** Each target whose sent value has just changed, layers included. */
  readonly changes = new Subject<Target>();
  /** Active layers, oldest first. */
  layers: readonly string[] = [];
  /** While paused, only feedback and layers can be claimed. */
  paused = false;
  /** Says where a built-in target goes just now, if anywhere. */
  redirect: ((target: Target) => Target | undefined) | undefined;

  readonly #accounts = new Map<string, Account>();
  #postponed: { readonly touched: Set<Account>; readonly layersToo: boolean } | undefined;
  #downs = 0;

  constructor(private readonly clock: Clock) {}

  /** What was last sent for a target. */
  valueOf(target: Target): number {
    const routed = this.#route(target);
    return (routed && this.#accounts.get(routed.name)?.sent) ?? 0;
  }

  /** Holds a target until the claim is released. Gives no claim for a wheel, which just turns a notch. */
  claim(wanted: Target, value: number, byFeedback = false): Claim | undefined {
    const target = this.#route(wanted);
    if (!target || (this.paused && !byFeedback && target.kind !== 'layer')) return undefined;
    if (target.kind === 'notch') {
      this.#emit(target, { kind: 'notch', target: target.local });
      return undefined;
    }
    let account = this.#accounts.get(target.name);
    // After a reload the same name may belong to another device.
    if (account?.target.device !== target.device || account.target.kind !== target.kind) {
      account = { target, claims: [], sent: 0, downAt: 0 };
      this.#accounts.set(target.name, account);
    }
    const claim = { account, value };
    account.claims.push(claim);
    this.#update(account);
    return claim;
  }

  change(claim: Claim | undefined, value: number): void {
    if (!claim) return;
    claim.value = value;
    this.#update(claim.account);
  }

  /** Releasing twice is harmless. */
  release(claim: Claim | undefined): void {
    if (!claim) return;
    const { claims } = claim.account;
    const index = claims.lastIndexOf(claim);
    if (index < 0) return;
    if (index === claims.length - 1) claims.pop();
    else claims.splice(index, 1);
    this.#update(claim.account);
  }

  /** Sends motion, a position or text, which hold nothing. */
  send(wanted: Target, event: (local: string) => OutputEvent): void {
    const target = this.#route(wanted);
    if (target && !this.paused) this.#emit(target, event(target.local));
  }

  /** Sends only the net result of `work`: releases first, in the reverse of the order in which they went down. */
  atOnce(work: () => void): void {
    const touched = this.#postpone(work, true);
    const held = touched.filter(({ sent }) => sent !== 0).sort((a, b) => b.downAt - a.downAt);
    for (const account of [...held, ...touched]) this.#update(account);
  }

  /** As `work` would send, in its order, but a target that it lets go of and takes again stays down. */
  handOver(work: () => void): void {
    for (const account of this.#postpone(work, false)) this.#update(account);
  }

  /** Gives the accounts that `work` touched, or none if an outer call is to send them. */
  #postpone(work: () => void, layersToo: boolean): Account[] {
    if (this.#postponed) {
      work();
      return [];
    }
    const touched = new Set<Account>();
    this.#postponed = { touched, layersToo };
    try {
      work();
    } finally {
      this.#postponed = undefined;
    }
    return [...touched];
  }

  #route(target: Target): Target | undefined {
    return this.redirect && target.builtIn ? this.redirect(target) : target;
  }

  #update(account: Account): void {
    if (this.#postponed && (this.#postponed.layersToo || account.target.kind !== 'layer')) {
      this.#postponed.touched.add(account);
      return;
    }
    const value = total(account);
    if (value === account.sent) return;
    if (account.sent === 0) account.downAt = ++this.#downs;
    account.sent = value;
    const { target } = account;
    if (target.kind === 'layer') {
      this.layers = value ? [...this.layers, target.local] : this.layers.filter((name) => name !== target.local);
      this.clock.emit({ kind: 'layers', active: this.layers });
    } else if (target.kind === 'button') {
      this.#emit(target, { kind: 'button', target: target.local, down: value !== 0 });
    } else {
      this.#emit(target, { kind: 'level', target: target.local, value });
    }
    if (this.changes.observed) this.changes.next(target);
  }

  #emit({ device, name }: Target, event: OutputEvent): void {
    this.clock.emit({ kind: 'output', device, name, event });
  }
}
