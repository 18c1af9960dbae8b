import { damaged, type Decompress, unsupportedType } from '@tickframe/file-io/internal';
import type { Encoding } from 'hyparquet';
import { parquetHeader } from 'hyparquet/src/column.js';
import { checkPageSize } from './encodings/byte-arrays.js';
import type { Leaf } from './leaves.js';

export interface DictionaryPage {
  readonly size: number;
  readonly values: Uint8Array;
}

/** `size` counts its levels, of which some may have no value. */
export interface DataPage extends DictionaryPage {
  readonly encoding: Encoding;
  readonly repetitions: Uint8Array;
  readonly definitions: Uint8Array;
}

/** The pages of a chunk of `count` levels, unpacked. Each lasts until the next is asked for. */
export function* pagesOf(
  bytes: Uint8Array,
  count: number,
  leaf: Leaf,
  decompress: Decompress,
): Generator<DataPage | DictionaryPage, void, undefined> {
  const reader = { view: viewOf(bytes), offset: 0 };
  const unpack = (packed: Uint8Array, length: number): Uint8Array => {
    checkPageSize(length);
    if (!(length >= 0)) throw damaged('a page has no length');
    const page = length === 0 ? new Uint8Array(0) : decompress(packed, length);
    if (page.length !== length) throw damaged(`a page unpacks to ${page.length} bytes in place of ${length}`);
    return page;
  };
  while (count > 0) {
    const header = parquetHeader(reader);
    const { data_page_header: first, data_page_header_v2: second, dictionary_page_header: dictionary } = header;
    const length = header.uncompressed_page_size;
    const packed = part(bytes, reader.offset, header.compressed_page_size);
    reader.offset += packed.length;
    const own = dictionary ?? first ?? second;
    if (own === undefined) continue;
    const size = own.num_values;
    if (!Number.isInteger(size) || size < 0) throw damaged('a page has no count of its values');
    if (dictionary) {
      if (size > 8 * length) throw damaged('a dictionary has more values than bytes');
      yield { size, values: unpack(packed, length) };
      continue;
    }
    if ((count -= size) < 0) throw damaged('a page has more values than its column');
    if (first) {
      let values = unpack(packed, length);
      const levelsOf = (most: number, encoding: Encoding): Uint8Array => {
        if (most === 0) return values;
        if (encoding !== 'RLE') throw unsupportedType(`levels in the ${encoding} encoding`);
        const levels = part(values, 4, viewOf(values).getUint32(0, true));
        values = values.subarray(4 + levels.length);
        return levels;
      };
      const repetitions = levelsOf(leaf.repetition, first.repetition_level_encoding);
      const definitions = levelsOf(leaf.definition, first.definition_level_encoding);
      yield { size, repetitions, definitions, values, encoding: first.encoding };
    } else if (second) {
      const repetitions = part(packed, 0, second.repetition_levels_byte_length);
      const definitions = part(packed, repetitions.length, second.definition_levels_byte_length);
      const start = repetitions.length + definitions.length;
      const values = second.is_compressed ? unpack(packed.subarray(start), length - start) : packed.subarray(start);
      yield { size, repetitions, definitions, values, encoding: second.encoding };
    }
  }
}

function viewOf(bytes: Uint8Array): DataView {
  return new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
}

function part(bytes: Uint8Array, start: number, length: number): Uint8Array {
  if (!(length >= 0 && start + length <= bytes.length)) throw damaged('a page runs past its end');
  return bytes.subarray(start, start + length);
}
