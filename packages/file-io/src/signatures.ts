/** A kind of file that is not text, and the bytes that it starts with. */
export interface Signature {
  readonly start: string;
  /** Ends the sentence "This is …". */
  readonly kind: string;
  /** The format that reads it, or else what to do. */
  readonly format?: 'arrow' | 'parquet';
  readonly remedy?: string;
}

const UNPACK = 'Unpack it first: only gzip is undone.';

const SIGNATURES: readonly Signature[] = [
  // The byte after the magic starts a page or the footer, and sets this apart from a column called PAR1.
  { start: 'PAR1\x15', kind: 'Parquet', format: 'parquet' },
  { start: 'ARROW1\0\0', kind: 'Arrow', format: 'arrow' },
  { start: '\xff\xff\xff\xff', kind: 'Arrow', format: 'arrow' },
  { start: 'PK\x03\x04', kind: 'a workbook or another zip archive', remedy: 'Save it as CSV, or unpack it.' },
  { start: '\xd0\xcf\x11\xe0', kind: 'an Excel workbook or another Office file', remedy: 'Save it as CSV.' },
  { start: 'SQLite format 3\0', kind: 'an SQLite database', remedy: 'Export a table as CSV.' },
  { start: '\x28\xb5\x2f\xfd', kind: 'compressed with Zstandard', remedy: UNPACK },
  { start: '\xfd7zXZ\0', kind: 'compressed with xz', remedy: UNPACK },
  { start: 'BZh91AY&SY', kind: 'compressed with bzip2', remedy: UNPACK },
];

export function signatureOf(head: Uint8Array): Signature | undefined {
  return SIGNATURES.find(({ start }) => head.length >= start.length && agrees(head, start));
}

/** Whether more bytes could still complete a signature. */
export function isPartOfSignature(head: Uint8Array): boolean {
  return SIGNATURES.some(({ start }) => head.length < start.length && agrees(head, start));
}

function agrees(head: Uint8Array, start: string): boolean {
  return head.subarray(0, start.length).every((byte, i) => byte === start.charCodeAt(i));
}
