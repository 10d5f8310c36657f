// The router's process. Its guardian starts it with a Plan.
import { setTimeout as sleep } from 'node:timers/promises';
import { pathToFileURL } from 'node:url';
import { Subscription } from 'rxjs';
import { LastGood } from '../library/last-good.js';
import { DEFAULT_ID, fillFolder, listProfiles, profilesFolder } from '../library/profile-folder.js';
import { openDesktop } from '../platform/open-desktop.js';
import { hasScreen } from '../platform/open-surface.js';
import { packageFile } from '../platform/package.js';
import { runPromptly } from '../platform/priority.js';
import { formatProblems } from '../profile/problems.js';
import { releaseLeftovers } from '../router/guardian/leftovers.js';
import { codeCache, onStopSignal, type Plan } from '../router/guardian/protocol.js';
import { Ward } from '../router/guardian/ward.js';
import { loadCatalogue, pluginOnStack, pluginsFolder, userPlugins } from '../router/plugins/catalogue.js';
import { rehearse } from '../router/rehearsal.js';
import { messageOf } from '../signals/health.js';
import { UserError } from '../text/text.js';
import { claimHome, makeHome, withdrawAddress } from './instance.js';
import { openLog } from './log.js';
import { Service } from './service.js';
import { printTrace, showInTerminal } from './terminal.js';

const CRASHED = 70;
const NOTICE_MS = 100;
/** A device that has just opened reports within this time, and is routed before anything else is loaded. */
const FIRST_REPORT_MS = 20;
const LEFT_OUT =
  'Inroad kept failing, so your plugins have been left out. Remove the faulty one, then stop and start Inroad.';

const WELCOME =
  'Open the dashboard to set up a switch, your face, your voice or anything else. Any gamepad now works as a keyboard and mouse, in every program. If a game reads the pad itself and acts twice, hold Start in it for three seconds. Hold Back for a second to pause Inroad.';

const stackOf = (error: unknown): string => (error instanceof Error && error.stack) || messageOf(error);

const plan = JSON.parse(process.argv[2] ?? '{}') as Plan;
const { home, file } = plan;
// The programs that a profile starts must not keep their code there too.
if (process.env.NODE_COMPILE_CACHE === codeCache(home)) delete process.env.NODE_COMPILE_CACHE;
const ward = new Ward(plan);
const log = file === undefined ? openLog(home) : undefined;
const extras = new Subscription();
let service: Service | undefined;
let stopping = false;
let ownsHome = false;
let isFirstRun = false;

async function stop(code = 0, text?: string): Promise<void> {
  if (stopping) return;
  stopping = true;
  await Promise.all([service?.stop(), log?.written()]);
  extras.unsubscribe();
  if (ownsHome) withdrawAddress(home);
  // Drivers close their ports and end their helpers a moment after they are unsubscribed from.
  setTimeout(() => ward.finish(code, text), service ? 30 : 0);
}

/** Marks the devices of a plugin whose code is on the stack as failed, and says whether there was one. */
function blamePlugin(error: unknown): boolean {
  const plugin = pluginOnStack(service?.options.catalogue.plugins ?? [], stackOf(error));
  for (const { port } of service?.router.devices.open.values() ?? [])
    if (plugin?.types.includes(port.driver.type)) port.fail(error);
  return plugin !== undefined;
}

/** An error that passed through none of our code, such as that of a stream with no listener, may well be a plugin's. */
function maybePlugins(error: unknown): boolean {
  const ours = pathToFileURL(packageFile('dist')).href;
  const hasPlugins = service?.options.catalogue.plugins.some(({ origin, problem }) => origin === 'user' && !problem);
  return hasPlugins === true && !stackOf(error).includes(ours);
}

/** Any error but a plugin's ends this router, whose state can no longer be trusted. Its guardian releases and restarts. */
function uncaught(error: unknown): void {
  if (blamePlugin(error)) return;
  if (maybePlugins(error)) {
    service?.router.tell({ kind: 'release_all' });
    return warnOfFailure(error);
  }
  log?.now('error', stackOf(error));
  ward.print('stderr', `${stackOf(error)}\n`);
  process.exit(CRASHED);
}

/** Routing uses no promises, so it is unharmed by one that nobody awaited. */
function unawaited(error: unknown): void {
  if (!blamePlugin(error)) warnOfFailure(error);
}

function warnOfFailure(error: unknown): void {
  const text = `Something failed in the background (${messageOf(error)}). If you have plugins, tell their authors.`;
  service?.notices.warn(text);
}

/** The home's profiles. If it never had any and cannot be given any, the starter that comes with Inroad. */
function profileSource(warn: (text: string) => void): { folder: string } | { file: string } {
  if (file !== undefined) return { file };
  const folder = profilesFolder(home);
  const lastGood = new LastGood(home, warn);
  try {
    const filled = fillFolder(home, lastGood);
    isFirstRun = filled === 'starters';
    if (filled === 'restored')
      warn(
        `The profile folder was empty or missing, so your profiles have been put back as they last worked. Check them in ${folder}.`,
      );
  } catch (error) {
    if (listProfiles(folder).size > 0) return { folder };
    warn(
      `The profile folder could not be filled (${messageOf(error)}). Check that you may write to ${home}, or set INROAD_HOME.`,
    );
    if (lastGood.pathsIn(folder).length === 0) return { file: packageFile('profiles', `${DEFAULT_ID}.yaml`) };
  }
  return { folder };
}

/** What can wait until the first press could be routed. */
async function startExtras(started: Service): Promise<string> {
  const { desktop } = started.options;
  extras.add(
    desktop.interruptions.subscribe((what) => {
      if (what === 'end') void stop();
      else if (what !== 'unlock') started.router.tell({ kind: 'release_all' });
    }),
  );
  if (hasScreen() && !plan.dryRun) {
    const { Overlay } = await import('./overlay/overlay.js');
    const overlay = new Overlay(started);
    extras.add(() => overlay.close());
  }
  if (!ownsHome)
    return 'Another Inroad is running too, and "inroad send" and the dashboard reach that one. If presses come twice, run "inroad stop".';
  await started.notices.attempt(() => started.library.readAll());
  if (stopping) return '';
  const { serveApi } = await import('./api/server.js');
  const api = await serveApi(started, plan.port);
  extras.add(() => api.close());
  if (file === undefined) {
    const { showTray } = await import('./tray.js');
    extras.add(started.followGames());
    extras.add(showTray(started, api.ticketAddress));
    started.running.reportOthers();
  }
  return `Inroad is running. Dashboard: ${api.address}`;
}

async function start(): Promise<void> {
  runPromptly();
  makeHome(home);
  ownsHome = await claimHome(home);
  // The router that this one replaces may not have finished dying.
  for (let tries = 0; !ownsHome && plan.restarted && tries < 20; tries++)
    ownsHome = await sleep(100).then(() => claimHome(home));
  const catalogue = await loadCatalogue(plan.withoutPlugins ? undefined : home);
  await releaseLeftovers(home);
  if (stopping) return;
  if (!ownsHome && file === undefined)
    return stop(0, 'Inroad is already running. "inroad status" shows how it is, and "inroad stop" ends it.');
  const troubles: string[] = [];
  const source = profileSource((text) => troubles.push(text));
  const desktop = openDesktop();
  const remembers = file === undefined || plan.restarted !== undefined;
  const started = new Service({
    home,
    source,
    remembers,
    catalogue,
    desktop,
    dryRun: plan.dryRun,
    record: ward.record,
  });
  service = started;
  const leftOut = plan.withoutPlugins && userPlugins(pluginsFolder(home)).length > 0;

  const terminal = {
    out: (text: string) => ward.print('stdout', text),
    err: (text: string) => ward.print('stderr', text),
    columns: plan.columns,
  };
  if (!plan.background) {
    printTrace(started, terminal, Boolean(plan.trace || plan.dryRun));
    showInTerminal(started, terminal);
  }
  let becomeReady = (): void => {};
  const ready = new Promise<void>((resolve) => {
    becomeReady = resolve;
  });
  started.notices.said.subscribe(({ level, text, urgent }) => {
    // A router that replaces a dead one may not live long either, so what it says while starting is logged at once.
    const atOnce = plan.restarted !== undefined && !ward.settled;
    if (atOnce) log?.now(level, text);
    // Later, so that neither is ever part of a press or of the start.
    void ready
      .then(() => sleep(NOTICE_MS))
      .then(() => {
        if (!atOnce) void log?.soon(level, text);
        if (urgent && file === undefined) desktop.notify('Inroad', text);
      });
  });
  started.quit.subscribe(() => void stop());
  ward.onWake = () => started.router.tell({ kind: 'release_all' });
  await started.reviewStored();
  const undid = ownsHome && (await started.trials.undoUnfinished());
  if (stopping) return;
  if (file !== undefined && !started.chooser.choose())
    return stop(1, leftOut ? LEFT_OUT : formatProblems(started.library.all().flatMap(({ problems }) => problems)));
  started.start();
  ward.startBeating();

  const { warn } = started.notices;
  if (isFirstRun) started.notices.say({ level: 'info', text: WELCOME, urgent: true });
  for (const trouble of troubles) warn(trouble);
  if (plan.restarted) warn(`The router ${plan.restarted}, so everything was released and it was started again.`);
  if (leftOut) warn(LEFT_OUT);
  for (const { name, problem } of catalogue.plugins) if (problem) warn(`The plugin ${name} did not load: ${problem}`);
  await started.router.devices.opened();
  await sleep(FIRST_REPORT_MS);
  const text = stopping ? '' : await startExtras(started);
  // With no terminal, this is the one chance to show what is wrong.
  const warnings = started.notices.recent
    .filter(({ level, urgent }) => plan.background && (level === 'warn' || urgent))
    .map((notice) => notice.text);
  ward.send({ kind: 'ready', text: [...warnings, text].join('\n') });
  becomeReady();
  if (undid) void started.offers.refit();
  ward.settled = true;
  ward.beat();
  const stage = { home, record: ward.record.understudy };
  // Not after a crash, in case playing this profile is what caused it.
  if (started.router.profile && !plan.restarted) await rehearse(started.router.profile, stage, () => stopping);
}

process.on('uncaughtException', uncaught).on('unhandledRejection', unawaited);
onStopSignal(() => void stop());
ward.onStop = () => void stop();
start().catch((error: unknown) => (error instanceof UserError ? stop(1, error.message) : uncaught(error)));
