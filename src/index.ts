export type { Fault, FaultCode, FaultRecord } from './player/faults.ts';
export type { PlayerOptions } from './player/options.ts';
export { Player, type Status } from './player/player.ts';
