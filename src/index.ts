/** @internal */
export type { ReleaseFileInfo } from './content/release-file-info.ts';
export type { Drawing } from './playback/drawing.ts';
export type { PlayerEvents, TimingDetail } from './player/events.ts';
export { Player } from './player/player.ts';
export type { Status } from './player/status.ts';
export type { Play, PlayFault } from './reporting/plays.ts';
export { type ReportOptions, serveSubscriptions } from './reporting/vendors/start.ts';
export type { PlayerOptions } from './settings/options.ts';
export type { Tests } from './settings/value-types.ts';
export type { Fault, FaultCode, FaultRecord } from './shared/faults.ts';
/** @internal */
export type { Pop, Subscription } from './smil/subscriptions.ts';
export type { Peers } from './sync/peers.ts';
