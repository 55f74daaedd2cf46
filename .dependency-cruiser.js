// What each folder of src/ may import. docs/architecture.md says what each one does.

/** The pure folders may import only single files of shared/, which also holds the clock and the log. */
const KINDS = 'shared/media-kinds';

/** A name stands for a folder or a file in src/. With `types:` before it, only its types may be imported. */
const MAY_IMPORT = {
  shared: '',
  smil: KINDS,
  timing: `${KINDS} shared/params smil`,
  scene: `${KINDS} smil timing`,
  analysis: `${KINDS} smil timing scene`,
  probe: KINDS,
  widget: 'shared',
  settings: 'shared smil timing scene',
  media: 'shared probe widget types:scene',
  render: 'shared media types:scene',
  offline: 'shared smil types:probe',
  content: 'shared smil probe offline media settings types:timing',
  playback: 'shared smil timing scene probe media render content types:settings',
  input: 'shared scene render settings playback types:smil types:timing types:media types:content',
  sync: 'shared smil playback types:timing',
  reporting: 'shared smil scene types:timing types:content types:playback',
  player: 'shared smil settings media render offline content playback input sync reporting types:timing types:scene',
  'fleet/protocol': '',
  'fleet/agent': 'shared reporting fleet/protocol types:sync types:player',
  'fleet/server': 'shared server fleet/protocol',
  'fleet/dashboard': 'shared fleet/protocol',
  app: 'shared settings playback index fleet/agent',
  preview: 'shared smil timing scene analysis settings media render offline content playback input',
  server: 'shared smil probe widget settings/identity',
  cli: 'shared smil timing scene analysis probe settings server fleet/protocol fleet/server',
};

const RUN_IN_NODE = ['cli', 'server', 'fleet/server'];

const within = (names) => `^src/(${names.join('|')})[/.]`;

function rulesFor([folder, allowed]) {
  const names = allowed.match(/\S+/g) ?? [];
  const forTypes = names.filter((name) => name.startsWith('types:')).map((name) => name.slice('types:'.length));
  const whole = [folder, ...names.filter((name) => !name.startsWith('types:'))];
  const from = { path: within([folder]) };
  return [
    { name: `${folder} may not import this`, from, to: { path: '^src/', pathNot: within([...whole, ...forTypes]) } },
    {
      name: `${folder} may import only its types`,
      from,
      to: { path: within(forTypes), pathNot: within(whole), dependencyTypesNot: ['type-only'] },
    },
  ];
}

export default {
  forbidden: [
    ...Object.entries(MAY_IMPORT).flatMap(rulesFor),
    { name: 'a new folder needs a row', from: { path: '^src/.+/', pathNot: within(Object.keys(MAY_IMPORT)) }, to: {} },
    { name: 'no cycles', from: {}, to: { circular: true, viaOnly: { dependencyTypesNot: ['type-only'] } } },
    { name: 'a browser has no Node API', from: { pathNot: within(RUN_IN_NODE) }, to: { dependencyTypes: ['core'] } },
  ].map((rule) => ({ severity: 'error', ...rule })),
  options: { tsPreCompilationDeps: true, doNotFollow: { path: 'node_modules' } },
};
