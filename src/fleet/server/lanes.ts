import type { MqttClient } from 'mqtt';

/**
 * Further connections to speak on. Mosquitto 2.0 takes one packet from a connection each time that it has looked at all
 * its WebSockets. With thousands of screens, one connection cannot carry their receipts, and a command would wait for those.
 */
export class Lanes {
  readonly #main: MqttClient;
  readonly #lanes: readonly MqttClient[];
  #turn = 0;

  /** `main` stands in for a lane that is down, or that the broker does not let in. */
  constructor(main: MqttClient, lanes: readonly MqttClient[]) {
    this.#main = main;
    this.#lanes = lanes;
    for (const lane of lanes) lane.on('error', () => {});
  }

  /** The first lane is theirs alone, which keeps their order too. */
  sendCommand(topic: string, payload: string): void {
    this.#send(0, topic, payload);
  }

  sendReceipt(topic: string, payload: string): void {
    this.#send(1 + (this.#turn++ % Math.max(1, this.#lanes.length - 1)), topic, payload);
  }

  async close(): Promise<void> {
    await Promise.all(this.#lanes.map((lane) => lane.endAsync(!lane.connected)));
  }

  #send(index: number, topic: string, payload: string): void {
    const lane = this.#lanes[index];
    (lane?.connected ? lane : this.#main).publish(topic, payload);
  }
}
