// As much of MQTT 3.1.1 as a simulated screen needs. With thousands of mqtt.js clients in one process, a benchmark
// measures that process and little else.

import { once } from 'node:events';
import { WebSocket } from 'ws';

const [CONNECT, CONNACK, PUBLISH, SUBSCRIBE, SUBACK, PINGREQ] = [0x10, 0x20, 0x30, 0x82, 0x90, 0xc0];
const RETAIN = 1;
/** A user, a password, a retained will and a clean session. */
const CONNECT_FLAGS = 0b1110_0110;
const KEEPALIVE_S = 30;

function textOf(text) {
  const bytes = Buffer.from(`..${text}`);
  bytes.writeUInt16BE(bytes.length - 2);
  return bytes;
}

function packetOf(type, ...parts) {
  const head = [type];
  let length = parts.reduce((sum, part) => sum + part.length, 0);
  for (; length > 127; length >>= 7) head.push((length & 127) | 128);
  return Buffer.concat([Buffer.from([...head, length]), ...parts]);
}

/** Undefined until the first packet is whole. */
function firstPacketIn(bytes) {
  let [at, length] = [0, 0];
  do {
    if (++at >= bytes.length) return undefined;
    length |= (bytes[at] & 127) << (7 * (at - 1));
  } while (bytes[at] > 127);
  const end = at + 1 + length;
  if (end > bytes.length) return undefined;
  return { type: bytes[0] & 0xf0, body: bytes.subarray(at + 1, end), rest: bytes.subarray(end) };
}

/** Resolves once it is subscribed. All is at QoS 0. */
export async function connect(url, { name, password, will, filters, onMessage, onLost }) {
  const socket = new WebSocket(url, 'mqtt', { perMessageDeflate: false });
  await once(socket, 'open');
  const subscribed = new Promise((resolve, reject) => {
    let unread = Buffer.alloc(0);
    socket.on('error', reject).on('close', () => reject(new Error(`The broker has thrown ${name} out.`)));
    socket.on('message', (chunk) => {
      unread = unread.length > 0 ? Buffer.concat([unread, chunk]) : chunk;
      for (let packet = firstPacketIn(unread); packet; packet = firstPacketIn(unread)) {
        const { type, body } = packet;
        unread = packet.rest;
        if (type === PUBLISH) {
          const payloadAt = 2 + body.readUInt16BE();
          onMessage(body.toString('utf8', 2, payloadAt), body.subarray(payloadAt));
        } else if (type === CONNACK) {
          const wishes = filters.flatMap((filter) => [textOf(filter), Buffer.of(0)]);
          socket.send(packetOf(SUBSCRIBE, Buffer.of(0, 1), ...wishes));
        } else if (type === SUBACK) resolve();
      }
    });
  });
  const texts = [name, will.topic, will.payload, name, password].map(textOf);
  socket.send(packetOf(CONNECT, textOf('MQTT'), Buffer.of(4, CONNECT_FLAGS, 0, KEEPALIVE_S), ...texts));
  await subscribed;

  const pings = setInterval(() => socket.send(packetOf(PINGREQ)), KEEPALIVE_S * 1000).unref();
  socket.on('close', onLost);
  return {
    publish: (topic, payload, { retain = false } = {}) =>
      socket.send(packetOf(retain ? PUBLISH | RETAIN : PUBLISH, textOf(topic), Buffer.from(payload))),
    end() {
      clearInterval(pings);
      socket.off('close', onLost).terminate();
    },
  };
}
