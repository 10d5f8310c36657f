import type { Target } from '../profile/model.js';
import type { OutputEvent } from '../signals/events.js';
import type { Clock } from './clock.js';
import type { Output } from './effects.js';

interface Account {
  readonly target: Target;
  /** How many claims hold it. */
  holders: number;
  /** Those claims, for a target that adds their values up. */
  readonly shares: Claim[] | undefined;
  /** What a button sends, made once. */
  readonly down: Output;
  readonly up: Output;
  sent: number;
  /** Counts up each time any target goes down. */
  downAt: number;
}

/** One holder's share of a target. */
export interface Claim {
  readonly account: Account;
  value: number;
  held: boolean;
}

/** Analog values are sent in steps this fine, so that rounding noise is not a change. */
const STEPS = 1e6;

const outputOf = ({ device, name }: Target, event: OutputEvent): Output => ({ kind: 'output', device, name, event });

function accountFor(target: Target): Account {
  const edge = (down: boolean): Output => outputOf(target, { kind: 'button', target: target.local, down });
  const shares = target.kind === 'axis' || target.kind === 'level' ? [] : undefined;
  return { target, holders: 0, shares, down: edge(true), up: edge(false), sent: 0, downAt: 0 };
}

function sumOf(shares: readonly Claim[], { kind }: Target): number {
  let sum = 0;
  for (const claim of shares) sum += claim.value;
  return Math.round(Math.max(kind === 'axis' ? -1 : 0, Math.min(1, sum)) * STEPS) / STEPS || 0;
}

/** The only door to outputs. It records who holds what, and sends only changes. */
export class Ledger {
  /** Told of each target whose sent value has just changed, layers included. */
  onChange: ((target: Target) => void) | undefined;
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
    const claim = this.prepare(wanted, value);
    if (claim) this.take(claim, byFeedback);
    return claim?.held ? claim : undefined;
  }

  /** A claim that holds nothing yet. It can be taken and released any number of times, until `redirect` changes. */
  prepare(wanted: Target, value: number): Claim | undefined {
    const target = this.#route(wanted);
    if (!target) return undefined;
    let account = this.#accounts.get(target.name);
    // After a reload the same name may belong to another device.
    if (account?.target.device !== target.device || account.target.kind !== target.kind) {
      account = accountFor(target);
      this.#accounts.set(target.name, account);
    }
    return { account, value, held: false };
  }

  take(claim: Claim, byFeedback = false): void {
    const { account } = claim;
    const { target } = account;
    if (claim.held || (this.paused && !byFeedback && target.kind !== 'layer')) return;
    if (target.kind === 'notch') return this.#emit(target, { kind: 'notch', target: target.local });
    claim.held = true;
    account.holders++;
    account.shares?.push(claim);
    this.#update(account);
  }

  change(claim: Claim | undefined, value: number): void {
    if (!claim) return;
    claim.value = value;
    this.#update(claim.account);
  }

  /** Releasing twice is harmless. */
  release(claim: Claim | undefined): void {
    if (!claim?.held) return;
    const { account } = claim;
    claim.held = false;
    account.holders--;
    account.shares?.splice(account.shares.lastIndexOf(claim), 1);
    this.#update(account);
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
    const { target, shares } = account;
    const value = shares ? sumOf(shares, target) : Math.min(account.holders, 1);
    if (value === account.sent) return;
    if (account.sent === 0) account.downAt = ++this.#downs;
    account.sent = value;
    if (target.kind === 'button') this.clock.emit(value === 0 ? account.up : account.down);
    else if (target.kind === 'layer') this.#switchLayer(target.local, value !== 0);
    else this.#emit(target, { kind: 'level', target: target.local, value });
    this.onChange?.(target);
  }

  #switchLayer(layer: string, on: boolean): void {
    this.layers = on ? [...this.layers, layer] : this.layers.filter((name) => name !== layer);
    this.clock.emit({ kind: 'layers', active: this.layers });
  }

  #emit(target: Target, event: OutputEvent): void {
    this.clock.emit(outputOf(target, event));
  }
}
