import type { IncomingMessage } from 'node:http';
import { fillInIdentity } from '../../settings/identity.ts';
import type { Clock } from '../../shared/clock.ts';
import type { Log } from '../../shared/log.ts';
import type { Diagnostic } from '../../smil/diagnostics.ts';
import type { Dialect } from '../../smil/document.ts';
import { requestUrlOf, withoutFragment } from '../address.ts';
import { throttled } from '../throttled-log.ts';
import { failure, type RelayedResponse } from './response.ts';
import { ScreenRelay, type ScreenRelayOptions } from './screen-relay.ts';

/** Beyond this many, the screen that has been silent longest is forgotten, and starts afresh at its next request. */
export const MAX_SCREENS = 64;

/** How a screen names itself to the playlist's server. */
export interface ScreenIdentity {
  readonly playerId?: string | undefined;
  /** The value of `User-Agent` and `X-Signage-Agent`. */
  readonly agent?: string | undefined;
}

export interface RelayOptions {
  readonly dialect: Dialect | undefined;
  /** The screen's fallback image, which is relayed although no playlist names it. */
  readonly fallbackUrl?: string | undefined;
  /** What the command's flags say of the screen. A request may say otherwise. */
  readonly identity?: ScreenIdentity | undefined;
  readonly clock: Clock;
  readonly log: Log;
  /** Called each time that the playlist's diagnostics have changed. */
  onRead?(diagnostics: readonly Diagnostic[]): void;
}

/**
 * A proxy for the files of one remote playlist, so that their server need not allow CORS. A server may give each screen
 * a playlist and cookies of its own, so each has a `ScreenRelay` of its own.
 */
export class Relay {
  /** It has no user name or password, and may hold `{$player-id}`. */
  readonly playlistUrl: string;
  readonly #address: string;
  readonly #identity: ScreenIdentity;
  readonly #screenOptions: ScreenRelayOptions;
  /** From the least recently heard to the most. */
  readonly #screens = new Map<string, ScreenRelay>();
  #lastNamed: ScreenIdentity = {};
  #lastDiagnostics: string | undefined;

  constructor(address: string, { identity = {}, onRead, ...options }: RelayOptions) {
    this.playlistUrl = withoutFragment(requestUrlOf(address));
    this.#address = address;
    this.#identity = identity;
    this.#screenOptions = {
      ...options,
      fileLog: throttled(options.log, options.clock),
      // Some servers write the playlist anew for each request, with the same mistakes each time.
      onRead: (diagnostics) => {
        const text = JSON.stringify(diagnostics);
        if (text !== this.#lastDiagnostics) onRead?.(diagnostics);
        this.#lastDiagnostics = text;
      },
    };
  }

  /** Makes a screen's request of the remote server. One that names no screen counts as from the last that was named. */
  async forward(
    address: string,
    named: ScreenIdentity,
    request: IncomingMessage,
    signal: AbortSignal,
  ): Promise<RelayedResponse> {
    if (named.agent !== undefined && !/^[ -~]+$/.test(named.agent)) return failure(400, 'the agent is not plain ASCII');
    const isNamed = named.playerId !== undefined || named.agent !== undefined;
    const { playerId = this.#identity.playerId, agent = this.#identity.agent } = isNamed ? named : this.#lastNamed;

    const playlistAddress = playerId === undefined ? this.#address : fillInIdentity(this.#address, { playerId });
    // An id of dots would lead out of the playlist's folder, with its credentials.
    const isUsable =
      playlistAddress === this.#address || (URL.canParse(playlistAddress) && /[^.]/.test(playerId ?? ''));
    if (!isUsable) return failure(400, "the screen's id cannot be part of the playlist's address");

    if (isNamed) this.#lastNamed = named;
    return this.#screenOf(playlistAddress, agent).forward(address, request, signal);
  }

  #screenOf(playlistAddress: string, agent: string | undefined): ScreenRelay {
    const key = JSON.stringify([playlistAddress, agent]);
    const screen = this.#screens.get(key) ?? new ScreenRelay(playlistAddress, agent, this.#screenOptions);
    this.#screens.delete(key);
    this.#screens.set(key, screen);
    const [oldest] = this.#screens.keys();
    if (oldest !== undefined && this.#screens.size > MAX_SCREENS) this.#screens.delete(oldest);
    return screen;
  }
}
