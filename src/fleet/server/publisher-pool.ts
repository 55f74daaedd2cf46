import type { MqttClient } from 'mqtt';

/**
 * Extra MQTT connections to publish on. Mosquitto 2.0 reads one packet from a connection each time that it has polled
 * all its WebSockets. With thousands of screens, one connection cannot carry their receipts, and a command would wait
 * behind those.
 */
export class PublisherPool {
  readonly #main: MqttClient;
  readonly #publishers: readonly MqttClient[];
  #turn = 0;

  /** `main` is used in place of a publisher that is disconnected, or that the broker does not let in. */
  constructor(main: MqttClient, publishers: readonly MqttClient[]) {
    this.#main = main;
    this.#publishers = publishers;
    for (const publisher of publishers) publisher.on('error', () => {});
  }

  /** Commands have the first connection to themselves, which also keeps them in order. */
  sendCommand(topic: string, payload: string): void {
    this.#send(0, topic, payload);
  }

  sendReceipt(topic: string, payload: string): void {
    this.#send(1 + (this.#turn++ % Math.max(1, this.#publishers.length - 1)), topic, payload);
  }

  async close(): Promise<void> {
    await Promise.all(this.#publishers.map((publisher) => publisher.endAsync(!publisher.connected)));
  }

  #send(index: number, topic: string, payload: string): void {
    const publisher = this.#publishers[index];
    (publisher?.connected ? publisher : this.#main).publish(topic, payload);
  }
}
