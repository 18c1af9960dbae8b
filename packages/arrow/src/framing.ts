import { fileError, type FileOptions, MAX_NESTING } from '@tickframe/file-io';
import { checkScale, damaged, explain, FlatTable } from '@tickframe/file-io/internal';
import { TickframeError } from '@tickframe/values';
import { CompressionType, Endianness, Type } from '@uwdata/flechette';

// Flechette trusts every length that it reads, so a cut file could lose rows in silence and a damaged one exhaust memory.
// The numbers below are the places of fields in the tables of Arrow's Message.fbs, Schema.fbs and File.fbs.

const MAGIC = 'ARROW1';
const MessageHeader = { Schema: 1, DictionaryBatch: 2, RecordBatch: 3 };
const MAX_ROWS = 2 ** 31 - 1;

interface Message {
  readonly type: number;
  readonly rows: number;
  readonly end: number;
  readonly usesZstd: boolean;
}

/** Checks that every message is whole and keeps within its bounds. */
export function checkFraming(bytes: Uint8Array, options: FileOptions): { rows: number; usesZstd: boolean } {
  const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
  const hasMagic = (at: number): boolean => String.fromCharCode(...bytes.subarray(at, at + MAGIC.length)) === MAGIC;
  let usesZstd = false;
  const messageAt = (at: number): Message | null => {
    const message = explain(options, `offset ${at}`, () => checkMessage(view, at));
    if (message?.usesZstd) usesZstd = true;
    return message;
  };
  let rows = 0;
  if (hasMagic(0)) {
    const offsets = explain(options, `offset ${bytes.length}`, () => {
      if (bytes.length < 18 || !hasMagic(bytes.length - MAGIC.length)) throw damaged('its footer is missing');
      return checkFooter(view);
    });
    for (const at of offsets) rows += messageAt(at)?.rows ?? 0;
  } else {
    // Since 2019 a message starts with four bytes of ones. Before, it started with a length, which is short.
    const start = bytes.length < 8 ? 0 : view.getInt32(0, true);
    if ((start !== -1 && (start <= 0 || start > bytes.length)) || messageAt(0)?.type !== MessageHeader.Schema) {
      throw fileError('MALFORMED_INPUT', options, 'This is not an Arrow IPC file or stream', 'offset 0');
    }
    let at = 0;
    for (let message; at < bytes.length && (message = messageAt(at)) !== null; at = message.end) {
      if (at > 0 && message.type === MessageHeader.Schema) break;
      rows += message.rows;
    }
    if (bytes.subarray(at + 4).some((byte) => byte !== 0)) {
      throw fileError('MALFORMED_INPUT', options, 'There is more data after the end of the stream', `offset ${at}`);
    }
  }
  if (rows > MAX_ROWS) throw fileError('LIMIT_EXCEEDED', options, `There are more than ${MAX_ROWS} rows`);
  return { rows, usesZstd };
}

/** Where the file's dictionaries and batches are. */
function checkFooter(view: DataView): number[] {
  const end = view.byteLength - MAGIC.length - 4;
  const length = view.getUint32(end, true);
  if (length > end) throw damaged('its footer is longer than the file');
  const footer = FlatTable.root(view, end - length, length);
  checkSchema(footer.table(1));
  footer.tables(4);
  return [...footer.structs(2, 24), ...footer.structs(3, 24)].map((block) => footer.int64At(block));
}

/** Null at the mark that ends a stream. */
function checkMessage(view: DataView, at: number): Message | null {
  const within = (end: number): number => {
    if (end > view.byteLength || end < at) throw damaged(`a message runs past its end at ${view.byteLength}`);
    return end;
  };
  const start = within(view.getInt32(within(at + 4) - 4, true) === -1 ? at + 8 : at + 4);
  const length = view.getUint32(start - 4, true);
  if (length === 0) return null;
  const bodyStart = within(start + length);
  const message = FlatTable.root(view, start, length);
  const type = message.byte(1);
  const header = message.table(2);
  const bodyLength = message.int64(3);
  const end = within(bodyStart + bodyLength);
  message.tables(4);
  const batch =
    type === MessageHeader.DictionaryBatch ? header.table(1) : type === MessageHeader.RecordBatch ? header : null;
  if (batch !== null) checkBatch(batch, bodyLength);
  else if (type === MessageHeader.Schema) checkSchema(header);
  else throw damaged(`a message has the unknown type ${type}`);
  const usesZstd = batch !== null && batch.has(3) && batch.table(3).byte(0) === CompressionType.ZSTD;
  return { type, usesZstd, rows: type === MessageHeader.RecordBatch ? header.int64(0) : 0, end };
}

function checkSchema(schema: FlatTable): void {
  // Flechette would take its offsets for vast lengths.
  if (schema.int16(0) === Endianness.Big) {
    throw new TickframeError('UNSUPPORTED', 'Big-endian Arrow cannot be read. Read it with pyarrow and write it again');
  }
  // Fields that share their children could make a short schema endless.
  let room = schema.bufferLength / 4;
  const checkField = (field: FlatTable, depth: number): void => {
    if (depth > MAX_NESTING)
      throw new TickframeError('LIMIT_EXCEEDED', `Types are nested more than ${MAX_NESTING} deep`);
    if (--room < 0) throw damaged('its fields overlap');
    if (field.byte(2) === Type.Union) field.table(3).structs(1, 4);
    if (field.byte(2) === Type.Decimal) checkScale(field.table(3).int32(1));
    field.tables(6);
    for (const child of field.tables(5)) checkField(child, depth + 1);
  };
  schema.tables(2);
  for (const field of schema.tables(1)) checkField(field, 0);
}

function checkBatch(batch: FlatTable, bodyLength: number): void {
  const buffers = batch.structs(2, 16);
  const isSound =
    batch.structs(1, 16).every((at) => batch.int64At(at) <= MAX_ROWS) &&
    buffers.every((at) => batch.int64At(at) + batch.int64At(at + 8) <= bodyLength) &&
    batch.structs(4, 8).every((at) => batch.int64At(at) <= buffers.length);
  if (!isSound) throw damaged('a batch points outside its data');
}
