// Many servers sign the address of each file anew in every answer. The signature says who may fetch the file, and
// nothing about which file it is.

/** Plain tokens, and those of CloudFront, S3 and Google Cloud Storage. */
const SIGNATURE_FIELD = /^(token|expires|signature|key-pair-id|policy|x-amz-.*|x-goog-.*)$/i;
/** Azure's fields have short names that other servers use too, so they count only beside its `sig`. */
const AZURE_FIELD = /^(sig|sv|ss|srt|sr|sp|st|se|sip|spr|si|sdd|ses|skoid|sktid|skt|ske|sks|skv|saoid|suoid|scid)$/;

/** A file's identity: its address without the known signature fields. It may be absolute or relative. */
export function withoutSignature(address: string): string {
  const [, path, query, fragment] = /^(?!data:)([^?#]*)\?([^#]*)(.*)$/s.exec(address) ?? [];
  if (query === undefined) return address;
  const fields = query.split('&');
  const isAzure = fields.some((field) => nameOf(field) === 'sig');
  const kept = fields.filter(
    (field) => !SIGNATURE_FIELD.test(nameOf(field)) && !(isAzure && AZURE_FIELD.test(nameOf(field))),
  );
  return `${path}${kept.length > 0 ? '?' : ''}${kept.join('&')}${fragment}`;
}

/** Whether two addresses differ in their signatures at most. */
export function isSameFile(a: string, b: string): boolean {
  return withoutSignature(a) === withoutSignature(b);
}

function nameOf(field: string): string {
  return field.replace(/=.*/s, '');
}
