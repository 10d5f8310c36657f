#!/usr/bin/env node
import { type Command, CommanderError, InvalidArgumentError, program } from 'commander';
import { packageVersion } from '../platform/package.js';
import { printable, UserError } from '../text/text.js';

// Each command's code is loaded only when it runs, so that every command starts fast and a guardian stays small.

/** Takes the command's arguments and then its options, and gives the exit code unless that is 0. */
type Handler = (...args: never[]) => Promise<number | undefined> | Promise<void> | number | undefined;

function command(
  usage: string,
  summary: string,
  load: () => Promise<{ default: Handler }>,
  parent: Command = program,
): Command {
  return parent
    .command(usage)
    .description(summary)
    .action(async (...args: unknown[]) => {
      process.exitCode = (await (await load()).default(...(args as never[]))) ?? 0;
    });
}

function numberFrom(least: number, most: number, whole = false): (text: string) => number {
  return (text) => {
    const value = Number(text.replace(',', '.'));
    if (text !== '' && value >= least && value <= most && (!whole || Number.isInteger(value))) return value;
    throw new InvalidArgumentError(`Give a number from ${least} to ${most}.`);
  };
}

const JSON_OPTION = ['--json', 'print JSON'] as const;
const PORT_OPTION = [
  '--port <number>',
  "the dashboard's port; 0 takes any free one",
  numberFrom(0, 65535, true),
] as const;
const seconds = numberFrom(0.1, 86_400);

program
  .name('inroad')
  .description(
    'Play any PC game with whatever your body can work.\nA PROFILE is a file, or the name of one in your profile folder.',
  )
  .version(packageVersion())
  .option('--home <folder>', 'your Inroad folder, as INROAD_HOME sets it')
  .on('option:home', (folder: string) => {
    process.env.INROAD_HOME = folder;
  })
  .showHelpAfterError('Run "inroad --help" for the commands, or "inroad COMMAND --help" for one.')
  .exitOverride();

command('start', 'run in the background, with the tray icon and the dashboard', () => import('./start.js'))
  .option('--foreground', 'stay in this terminal')
  .option('--open', 'open the dashboard in a browser')
  .option(...PORT_OPTION);
command('stop', 'release everything and stop', () => import('./stop.js'));
command('status', 'show the profile in use and how each device is', () => import('./status.js')).option(...JSON_OPTION);
command('use <profile>', 'pin a profile, or with "auto" follow the game again', () => import('./use.js')).option(
  '--default',
  'make it the profile for when no game matches',
);
command(
  'send <control> <value...>',
  'work a virtual control: down, up, pulse or numbers',
  () => import('./send.js'),
).allowUnknownOption();
command('autostart', 'start at logon, or stop doing so', () => import('./autostart.js'))
  .addArgument(program.createArgument('<state>').choices(['on', 'off']))
  .option('--admin', 'Windows: as administrator, so that no window can shut you out')
  .option('--systemd', "Linux: as a user service, as Steam Deck's game mode needs")
  .option('-y, --yes', 'do not ask');
command('run <profile>', 'run one profile in this terminal, reloading it on each save', () => import('./run.js'))
  .option('--trace', 'print what is sent')
  .option('--dry-run', 'print it instead of sending it')
  .option(...PORT_OPTION);
command('check <profile...>', 'report every problem in a profile or a game file', () => import('./check.js')).option(
  ...JSON_OPTION,
);
command('games [words...]', 'list the games that can be fitted, or search them', () => import('./games.js')).option(
  ...JSON_OPTION,
);
command('fit <game>', 'write a profile for a game, to suit what you can do', () => import('./fit.js'))
  .option('--player <profile>', 'the profile that says what you can do; default: your default profile')
  .option('--out <file>', 'write it there, not in your profile folder')
  .option('--force', 'replace a profile that someone has changed');
command(
  'reach <profile>',
  'show how the player does each thing in the game, and what they cannot',
  () => import('./reach.js'),
).option(...JSON_OPTION);
command(
  'simulate <profile> <timeline>',
  'print what a timeline ("-" for standard input) would send',
  () => import('./simulate.js'),
);
command('devices', 'list what is plugged in', () => import('./devices.js'))
  .option('--describe <file>', 'list the controls of a saved HID descriptor or hid-recorder file')
  .option(...JSON_OPTION);
command('monitor [profile]', 'show the name and value of each control as you work it', () => import('./monitor.js'))
  .option('--type <type>', 'watch one kind of device, with no profile')
  .option('--port <port>', 'its port')
  .option('--baud <number>', "the port's speed", numberFrom(50, 4_000_000, true))
  .option('--switches <number>', 'how many a serial board has', numberFrom(1, 64, true));
command('record <profile> [timeline]', 'write what you do as a timeline', () => import('./record.js'))
  .option('--seconds <number>', 'stop after this long', seconds)
  .option('--keys', 'record keyboards too, and so whatever is typed');
command(
  'calibrate <profile> [input]',
  'fit a profile to your body, or teach it your face or your words',
  () => import('./calibrate.js'),
)
  .option('--from <timeline>', 'use a recording instead of the devices')
  .option('--rest <seconds>', 'how long you rest', seconds, 5)
  .option('--move <seconds>', 'how long you then move', seconds, 20)
  .option('--only <names...>', 'for a camera or a microphone: the gestures or words to teach')
  .option('--more', 'add examples to those that it has')
  .option('-y, --yes', 'save without asking');
command('allow <profile>', 'let a profile start programs or use the network', () => import('./allow.js'))
  .option('-y, --yes', 'do not ask')
  .option('--revoke', 'take that back');
command(
  'device <profile> <device> [command] [arguments...]',
  "run a device's own command, such as pairing; with none, list them",
  () => import('./device.js'),
).allowUnknownOption();
command('doctor', 'check permissions, drivers and timers', () => import('./doctor.js'))
  .option('--live', 'try a key, the pointer and a virtual pad for real, and put all back')
  .option(...JSON_OPTION);
command('report [file]', 'write one file to send with a bug report', () => import('./report.js'));
command('import <file>', 'print an AntiMicroX profile as an Inroad one', () => import('./import.js'));
command('schema', "print the JSON Schema for profiles, with your plugins' options", () => import('./schema.js')).option(
  '--game',
  'print the one for game files',
);
const plugin = program.command('plugin').description('make and list plugins');
command('new <name>', 'make a working plugin with a test', () => import('./plugin-new.js'), plugin)
  .option('--output', 'make an output that sends by UDP, not an input')
  .option('--typescript', 'write it in TypeScript')
  .option('--in <folder>', 'make it there, not in your plugins folder');
command('link [folder]', "let a plugin's folder import this copy of Inroad", () => import('./plugin-link.js'), plugin);
command('list', 'show which plugins loaded, and why others did not', () => import('./plugin-list.js'), plugin).option(
  ...JSON_OPTION,
);

// As in `inroad simulate ... | head`.
process.stdout.on('error', () => {});

// A plugin's stray promise must not stop the commands that would show which plugin is at fault.
process.on('unhandledRejection', (error) =>
  console.error(printable(`Something failed in the background: ${String(error)}`)),
);

try {
  await program.parseAsync();
} catch (error) {
  if (error instanceof UserError) console.error(printable(error.message));
  else if (!(error instanceof CommanderError)) throw error;
  process.exitCode = error instanceof CommanderError ? error.exitCode && 2 : 1;
}
// A plugin or a native module may have left something running.
process.stdout.write('', () => process.stderr.write('', () => process.exit()));
