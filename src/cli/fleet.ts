import { fileURLToPath } from 'node:url';
import { type Command, Option } from 'commander';
import { Accounts, COLLECTOR, newSecret } from '../fleet/server/accounts.ts';
import { type Database, FleetError, openDatabase } from '../fleet/server/database.ts';
import { hasPassword, Sessions, setPassword } from '../fleet/server/sessions.ts';
import { systemClock } from '../shared/clock.ts';
import { LOG_LEVELS } from '../shared/log.ts';
import { CliError, causeOf } from './errors.ts';
import { type ListenOptions, listenAt, withListenOptions } from './listen.ts';
import { type LogFlags, stderrLog } from './log.ts';
import { stateFolder } from './state-folder.ts';

const DEFAULT_PORT = 7650;
const PAGE_FOLDER = fileURLToPath(new URL('../fleet', import.meta.url));
const MIN_PASSWORD_CHARACTERS = 8;

interface FleetFlags extends ListenOptions, LogFlags {
  readonly data: string;
  readonly broker?: string;
}

export function addFleetCommand(program: Command): void {
  const fleet = program
    .command('fleet')
    .description("collect many screens' status and plays, and serve the operator's page")
    .configureHelp({ showGlobalOptions: true })
    .option('--data <folder>', 'where accounts and plays are kept', stateFolder('fleet'))
    .addOption(
      new Option('--broker <url>', 'an MQTT broker to use in place of the embedded one').env('PLACARD_BROKER'),
    );
  withListenOptions(fleet, DEFAULT_PORT).addOption(
    new Option('--log-level <level>', 'how much goes to standard error (default: info)').choices(LOG_LEVELS),
  );

  /** Gives an action the database, before commander's own arguments. */
  const withDatabase =
    <Given extends unknown[]>(action: (database: Database, ...given: Given) => unknown) =>
    async (...given: Given) => {
      try {
        await action(await openDatabase(fleet.opts<FleetFlags>().data), ...given);
      } catch (error) {
        throw error instanceof FleetError ? new CliError(error.message, 2) : error;
      }
    };

  fleet.action(withDatabase(run));
  fleet
    .command('enrol')
    .alias('enroll')
    .description('make a key for each screen, and print them one a line')
    .argument('<name...>', 'group/screen, like shop-12/left')
    .option('--program', 'make accounts with every right instead, for programs such as Node-RED')
    .option('--replace', 'give a new key to one that has a key')
    .action(withDatabase(enrol));
  fleet
    .command('remove')
    .description('withdraw keys; the plays stay')
    .argument('<name...>', 'a screen or a program')
    .action(withDatabase(remove));
  fleet
    .command('password')
    .description("replace the operator's password with PLACARD_PASSWORD, or with a new one that is printed")
    .action(withDatabase((database) => console.log(choosePassword(database) ?? 'The password is set.')));
  fleet
    .command('mosquitto')
    .description("write Mosquitto's passwords and access list for all who are enrolled")
    .argument('<folder>', 'such as /etc/mosquitto/conf.d')
    .action(withDatabase(writeForMosquitto));
}

async function run(database: Database, options: FleetFlags): Promise<void> {
  const { broker: brokerUrl, port, host, allowHost: hostNames } = options;
  if (brokerUrl !== undefined && !(/^(mqtt|ws)s?:\/\/[^/]/.test(brokerUrl) && URL.canParse(brokerUrl))) {
    throw new CliError('--broker takes an address that begins with mqtt://, mqtts://, ws:// or wss://.', 2);
  }
  const { Fleet } = await import('../fleet/server/fleet.ts');
  const { serveFleet } = await import('../fleet/server/serve.ts');
  const [clock, log] = [systemClock, stderrLog(options)];
  const fleet = await Fleet.start(database, { brokerUrl, clock, log });
  try {
    const server = serveFleet(fleet, new Sessions(database, clock), {
      port,
      host,
      hostNames,
      clock,
      log,
      pageFolder: PAGE_FOLDER,
    });
    const url = await listenAt(options, server);
    // The password is made only once the server listens, since it is shown just this once.
    const password = hasPassword(database) ? undefined : choosePassword(database);
    console.log(url);
    // The password bypasses the log, so that it is printed whatever the level.
    if (password)
      console.error(`Open that address, and sign in with this password, which is shown only now: ${password}`);
    else log.info('Open that address and sign in. `placard fleet password` replaces a lost password.');
    if (!brokerUrl) log.info(`Screens connect with --broker ${url.replace('http', 'ws')}`);
    log.info(`Screens keep its time with --time-source ${url}time`);
    log.info(`Accounts and plays are in ${options.data}. Ctrl+C stops the server.`);
    await new Promise((resolve) => process.once('SIGINT', resolve).once('SIGTERM', resolve));
  } finally {
    await fleet.close();
    database.close();
  }
  process.exit();
}

/** Sets PLACARD_PASSWORD as the password, or else a random one, which it returns. */
function choosePassword(database: Database): string | undefined {
  const given = process.env.PLACARD_PASSWORD;
  if (given !== undefined && given.length < MIN_PASSWORD_CHARACTERS) {
    throw new CliError(`PLACARD_PASSWORD must have at least ${MIN_PASSWORD_CHARACTERS} characters.`, 2);
  }
  const password = given ?? newSecret();
  setPassword(database, password);
  return given === undefined ? password : undefined;
}

function enrol(database: Database, names: string[], { program = false, replace = false }): void {
  console.log(new Accounts(database).enrol(names, { asPrograms: program, replace }).join('\n'));
}

function remove(database: Database, names: string[]): void {
  const accounts = new Accounts(database);
  database.transaction(() => {
    for (const name of new Set(names)) {
      if (name === COLLECTOR || !accounts.remove(name)) throw new CliError(`${name} is not enrolled.`, 2);
    }
  })();
}

async function writeForMosquitto(database: Database, folder: string): Promise<void> {
  const { writeMosquittoFiles } = await import('../fleet/server/mosquitto.ts');
  const accounts = new Accounts(database);
  accounts.collectorSecret();
  try {
    console.error(`Wrote ${writeMosquittoFiles(folder, accounts.all())} and what it names. Now reload Mosquitto.`);
  } catch (error) {
    throw new CliError(`Cannot write ${folder}: ${causeOf(error)}.`, 2);
  }
}
