import type { Driver } from '../../drivers/contract.js';
import { knownGames } from '../../library/games.js';
import { launch, launchers } from '../../platform/launchers.js';
import { openDesktop } from '../../platform/open-desktop.js';
import { steamGames } from '../../platform/steam.js';
import { profileSchema } from '../../profile/schema.js';
import { languageAt } from '../../router/language.js';
import { UserError } from '../../text/text.js';
import { type GameChange, openGameFile, saveGameFile } from './game-files.js';
import { Lookout } from './lookout.js';
import { outlineOf } from './outline.js';
import { exportProfile, readShared, withStandIns } from './sharing.js';
import { gamesHere } from './shelf.js';

/** The scout's work for the dashboard's pages. */
export function setupJobs(home: string, drivers: readonly Driver[]) {
  const language = languageAt(home, drivers);
  const lookout = new Lookout(drivers, home);
  return {
    lookOut: (eyes?: boolean) => lookout.ask(eyes),
    stopLooking: () => lookout.close(),
    schema: (): object => JSON.parse(profileSchema(language)),
    outline: (path: string) => outlineOf(path, language),
    here: async () => gamesHere(knownGames(language).games, await openDesktop().programs(), steamGames(), launchers()),
    /** Only what is in the menu can be started. */
    async launch(path: string): Promise<void> {
      const launcher = launchers().find((each) => each.path === path);
      if (!launcher) throw new UserError('That game is no longer in this computer’s menu. Install it again.');
      await launch(launcher, openDesktop());
    },
    openGame: (id: string) => openGameFile(id, language),
    saveGame: (name: string, change: GameChange) => saveGameFile(home, name, change, language),
    exported: (path: string) => exportProfile(path, language),
    shared: (file: string, bytes: Uint8Array) => readShared(file, bytes, home, language),
    adopted: (text: string, standIns: Readonly<Record<string, string>>, mine: string) =>
      withStandIns(text, standIns, mine, language),
  };
}

export type SetupJobs = ReturnType<typeof setupJobs>;
