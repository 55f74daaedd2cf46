// What `--help` adds to the list of options.

import type { Command } from 'commander';
import { paintFor } from './terminal.ts';

type Examples = readonly (readonly [call: string, purpose: string])[];

/** By command. */
const EXAMPLES: Readonly<Record<string, Examples>> = {
  placard: [
    ['play', 'Play the demo'],
    ['play menu.smil --kiosk', 'Play a playlist fullscreen'],
    ['check menu.smil', 'Find its mistakes'],
    ['help timeline', 'Options and examples for one command'],
  ],
  play: [
    ['play menu.smil', 'Serve a playlist, and print the address to open'],
    ['play photos', "Loop a folder's pictures and videos"],
    ['play https://example.com/lobby.smil --kiosk', "Play a server's playlist fullscreen, and offline too"],
    ['play menu.smil --host 0.0.0.0 --port 8080', 'Serve other screens on the network'],
  ],
  init: [
    ['init photos', "Write a playlist of a folder's pictures and videos"],
    ['init lobby --template loop', 'Start a new folder from an example'],
  ],
  preview: [
    ['preview menu.smil', 'Watch it as you edit it'],
    ['preview menu.smil --start 2027-03-05T11:55 --tz Europe/Berlin', 'Start on Friday, just before noon'],
  ],
  build: [
    ['build menu.smil -o site', 'A folder for any web server, with the playlist and its media'],
    ['build -o player', 'The player alone'],
  ],
  check: [
    ['check menu.smil', 'Check the markup, the local media and the coming week'],
    ['check menu.smil --start 2027-12-20T00:00 --tz Europe/Berlin', 'Look for gaps in the week of Christmas'],
    ['check lobby.smil menu.smil --online --json', 'Check remote media too, and print JSON'],
    ['check menu.smil --strict', 'Fail unless it is valid SMIL 2.1'],
  ],
  timeline: [
    ['timeline menu.smil', 'The first ten minutes'],
    ['timeline menu.smil --for 7d', "A week, with each item's air time by day"],
    [
      'timeline menu.smil --start 2027-03-01T06:00 --from 2027-03-05T11:55 --for 1h',
      'Friday noon, on a screen started on Monday',
    ],
  ],
  scene: [
    ['scene menu.smil --at 12.5s', 'What is where, 12.5 seconds in'],
    ['scene menu.smil --at 0 --at 1h --json', 'Two instants, as JSON'],
  ],
  snapshot: [
    ['snapshot menu.smil --at 12.5s -o menu.png', 'The picture, 12.5 seconds in'],
    ['snapshot menu.smil --at 2d --size 1280x720 -o later.png', 'Two days on, on a smaller screen'],
  ],
  fleet: [
    ['fleet --host 0.0.0.0', "Serve the operator's page and a broker to the network"],
    ['fleet enrol shop-12/left shop-12/right', 'Make keys for two screens of one group'],
    ['fleet --broker mqtt://127.0.0.1', 'Use Mosquitto, once `placard fleet mosquitto` has set it up'],
  ],
  enrol: [['fleet enrol shop-12/left shop-12/right', 'Make keys for two screens']],
  remove: [['fleet remove shop-12/left', "Withdraw a screen's key"]],
  password: [['fleet password', "Make a new operator's password, and print it"]],
  mosquitto: [['fleet mosquitto /etc/mosquitto/conf.d', 'Let Mosquitto know the enrolled screens']],
};

/** Adds the examples to the help of a command and its subcommands. Call it once they have all been added. */
export function addExamples(command: Command): void {
  const paint = paintFor(process.stdout);
  command.configureHelp({ ...command.configureHelp(), styleTitle: (title) => paint('bold', title) });
  const examples = EXAMPLES[command.name()]?.map(
    ([call, purpose]) => `  ${paint('dim', `# ${purpose}`)}\n  placard ${call}`,
  );
  if (examples) command.addHelpText('after', `\n${paint('bold', 'Examples:')}\n${examples.join('\n\n')}`);
  command.commands.forEach(addExamples);
}
