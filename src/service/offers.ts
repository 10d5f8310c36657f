import { Subject } from 'rxjs';
import type { Listed } from '../library/games.js';
import { bestMatch } from '../library/matching.js';
import { isBuiltOn, YAML } from '../library/profile-folder.js';
import type { Parts } from '../library/running.js';
import { FolderWatcher } from '../library/watch.js';
import type { Program } from '../platform/desktop.js';
import { gamesFolder } from '../router/language.js';
import { UserError } from '../text/text.js';
import type { Scout } from './scout.js';
import type { Offer } from './status-shape.js';

/** Fits games to the player on request, and offers to when one that they have no profile for comes to the front. */
export class Offers {
  /** It stands until it is answered, since the player may have to leave the game to do that. */
  current: Offer | undefined;
  readonly changes = new Subject<void>();

  /** Each game is offered once in a run. */
  readonly #made = new Set<string>();
  readonly #watcher = new FolderWatcher(
    (name) => YAML.test(name),
    () => this.forget(),
  );
  #games: Promise<readonly Listed[]> | undefined;

  constructor(
    private readonly parts: Parts,
    private readonly scout: Scout,
    private readonly home: string,
  ) {}

  /** Whether the player's own profile says what they can do. */
  get canFit(): boolean {
    return this.parts.chooser.mine?.profile?.hasPlayer === true;
  }

  games(): Promise<readonly Listed[]> {
    const { clerk } = this.parts;
    this.#watcher.watch([gamesFolder(this.home)]);
    this.#games ??= clerk
      .ask('games')
      .finally(() => clerk.dismiss())
      .catch((error: unknown) => {
        this.#games = undefined;
        throw error;
      });
    return this.#games;
  }

  /** The games' files have changed. */
  forget(): void {
    this.#games = undefined;
  }

  /** An offer that cannot be made is not worth a warning. */
  async noteFront(programs: readonly Program[]): Promise<void> {
    const { library, notices } = this.parts;
    if (!this.canFit || programs.length === 0) return;
    const known = (await this.games().catch(() => [])).map((game) => ({ game, profile: game }));
    const lacking = programs.filter((program) => !bestMatch(library.all(), [program]));
    const { game } =
      bestMatch(
        known.filter((each) => !this.#made.has(each.game.id) && !library.ids.includes(each.game.id)),
        lacking,
      ) ?? {};
    if (!game) return;
    this.#made.add(game.id);
    this.#set({ game: game.id, name: game.name });
    const text = `Inroad can fit ${game.name} to your controls. Choose that from its icon, or on the dashboard.`;
    notices.say({ level: 'info', text, urgent: true });
  }

  decline(): void {
    this.#set(undefined);
  }

  /** Writes a game's profile for the player, and gives what to tell them. Rejects with a UserError. */
  async fit(id: string, force = false): Promise<{ profile: string; advice: readonly string[] }> {
    const { library, chooser } = this.parts;
    const game = (await this.games()).find((each) => each.id === id);
    if (!game) throw new UserError('Inroad does not know that game. Choose one from the list.');
    const player = chooser.mine;
    if (!player || !this.canFit)
      throw new UserError('Inroad does not know yet what you can do. Choose “Add a control” under My controls.');
    const advice = await library.turns.take(async () => {
      const said = await this.scout.fit({ game: id, player: player.path, force, keepsName: true });
      await library.catchUp();
      return said;
    });
    if (this.current?.game === id) this.#set(undefined);
    const when = !game.match
      ? 'Choose it under My games when you want to play.'
      : chooser.pinned
        ? 'It will be used in that game once you choose “Follow the game”.'
        : 'It is used whenever that game is in front.';
    return { profile: id, advice: [`${game.name} now has a profile. ${when}`, ...advice] };
  }

  /** Fits each game again, the one in use first, after the player's own profile has changed. Names those that it left. */
  async refit(): Promise<string[]> {
    const { library, chooser } = this.parts;
    const { mine } = chooser;
    const fitted = library.all().filter((entry) => entry.profile?.game !== undefined && mine && isBuiltOn(entry, mine));
    const left: string[] = [];
    for (const { id, profile } of fitted.sort(
      (a, b) => Number(b.id === library.inUse) - Number(a.id === library.inUse),
    ))
      await this.fit(id).catch(() => left.push(profile?.name ?? id));
    return left;
  }

  close(): void {
    this.#watcher.close();
  }

  #set(offer: Offer | undefined): void {
    this.current = offer;
    this.changes.next();
  }
}
