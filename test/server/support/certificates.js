// A private certificate authority that lasts for one test. Node can sign, but has no call that writes a certificate.

import { generateKeyPairSync, sign, X509Certificate } from 'node:crypto';

function der(tag, ...parts) {
  const body = Buffer.concat(parts);
  const { length } = body;
  const size = length < 0x80 ? [length] : length < 0x100 ? [0x81, length] : [0x82, length >> 8, length & 0xff];
  return Buffer.concat([Buffer.from([tag, ...size]), body]);
}
const sequence = (...parts) => der(0x30, ...parts);
const hex = (text) => Buffer.from(text, 'hex');
const nameOf = (commonName) => sequence(der(0x31, sequence(hex('0603550403'), der(0x0c, Buffer.from(commonName)))));

const ECDSA_WITH_SHA256 = hex('300a06082a8648ce3d040302');
const VERSION_3_SERIAL_1 = hex('a003020102020101');
const VALIDITY = sequence(der(0x17, Buffer.from('000101000000Z')), der(0x18, Buffer.from('99991231235959Z')));
const IS_AUTHORITY = hex('300f0603551d130101ff040530030101ff');
const FOR_LOOPBACK = hex('300f0603551d110408300687047f000001');

/** The authority's certificate, and what `https.createServer` needs to be 127.0.0.1 by its word. */
export function privateAuthority() {
  const [authority, server] = [0, 1].map(() => generateKeyPairSync('ec', { namedCurve: 'P-256' }));
  const issue = (name, { publicKey }, extension) => {
    const body = sequence(
      VERSION_3_SERIAL_1,
      ECDSA_WITH_SHA256,
      nameOf('Test authority'),
      VALIDITY,
      nameOf(name),
      publicKey.export({ type: 'spki', format: 'der' }),
      der(0xa3, sequence(extension)),
    );
    const signature = der(0x03, hex('00'), sign('sha256', body, authority.privateKey));
    return new X509Certificate(sequence(body, ECDSA_WITH_SHA256, signature)).toString();
  };
  return {
    pem: issue('Test authority', authority, IS_AUTHORITY),
    tls: {
      cert: issue('Test server', server, FOR_LOOPBACK),
      key: server.privateKey.export({ type: 'pkcs8', format: 'pem' }),
    },
  };
}
