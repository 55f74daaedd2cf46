export { type ReportOptions, serveSubscriptions } from './fleet/reports/start.ts';
export type { Drawing } from './player/drawing.ts';
export type { PlayerEvents, TimingDetail } from './player/events.ts';
export type { Fault, FaultCode, FaultRecord } from './player/faults.ts';
/** @internal */
export type { Holding } from './player/holdings.ts';
export type { PlayerOptions } from './player/options.ts';
export { Player } from './player/player.ts';
export type { Play, PlayFault } from './player/plays.ts';
export type { Status } from './player/status.ts';
export type { Peers } from './player/step/peers.ts';
export type { Tests } from './player/test-values.ts';
/** @internal */
export type { Pop, Subscription } from './smil/subscriptions.ts';
