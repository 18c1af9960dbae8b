import { type ColumnAssembler, damaged, unsupportedType, type Values } from '@tickframe/file-io/internal';
import { TickframeError } from '@tickframe/values';
import type { Encoding, SchemaElement, SchemaTree } from 'hyparquet';
import { parquetHeader } from 'hyparquet/src/column.js';
import { readDataPage } from 'hyparquet/src/datapage.js';
import type { Decompress } from './codecs.js';
import { annotationOf, leafValues, type Physical } from './leaf-values.js';
import { readRuns } from './runs.js';

const MAX_PAGE_BYTES = 2 ** 30;

/** A column of the file that holds values: a whole flat column, or one field inside a nested one. */
export interface Leaf {
  readonly element: SchemaElement;
  /** Its place among the chunks of a row group. */
  readonly index: number;
  /** The definition level of a value that is not null, and the number of lists around it. */
  readonly definition: number;
  readonly repetition: number;
}

/** The leaves of each column. */
export function leavesOf(columns: readonly SchemaTree[]): Leaf[][] {
  let index = 0;
  const visit = ({ element, children }: SchemaTree, definition: number, repetition: number): Leaf[] => {
    if (element.repetition_type !== 'REQUIRED') definition++;
    if (element.repetition_type === 'REPEATED') repetition++;
    if (children.length === 0) return [{ element, index: index++, definition, repetition }];
    return children.flatMap((child) => visit(child, definition, repetition));
  };
  return columns.map((column) => visit(column, 0, 0));
}

/** Reads the pages of one leaf into an assembler, with a null wherever a level has no value. */
export class LeafReader {
  readonly definitions: Uint8Array;
  readonly repetitions: Uint8Array;
  private size = 0;
  private dictionary: Values | undefined;

  /** `levels` is how many levels to keep: all for a leaf of a nested column, and otherwise none. */
  constructor(
    private readonly leaf: Leaf,
    readonly assembler: ColumnAssembler,
    levels: number,
  ) {
    this.definitions = new Uint8Array(levels);
    this.repetitions = new Uint8Array(levels);
    assembler.add(leafValues(leaf.element, []));
  }

  readChunk(bytes: Uint8Array, count: number, decompress: Decompress): void {
    const reader = { view: viewOf(bytes), offset: 0 };
    const end = this.size + count;
    const unpack = (packed: Uint8Array, length: number): Uint8Array => {
      if (length > MAX_PAGE_BYTES) throw new TickframeError('LIMIT_EXCEEDED', 'A page is over the limit of 1 GiB');
      const page = length === 0 ? new Uint8Array(0) : decompress(packed, length);
      if (page.length !== length) throw damaged(`a page unpacks to ${page.length} bytes in place of ${length}`);
      return page;
    };
    this.dictionary = undefined;
    while (this.size < end) {
      const header = parquetHeader(reader);
      const { data_page_header: first, data_page_header_v2: second, dictionary_page_header: dictionary } = header;
      const length = header.uncompressed_page_size;
      const packed = part(bytes, reader.offset, header.compressed_page_size);
      reader.offset += packed.length;
      const size = (first ?? second)?.num_values ?? 0;
      if (size > end - this.size) throw damaged('a page has more values than its column');
      if (dictionary) {
        if (dictionary.num_values > 8 * length) throw damaged('a dictionary has more values than bytes');
        this.dictionary = this.decode(unpack(packed, length), 'PLAIN', dictionary.num_values);
      } else if (first) {
        let page = unpack(packed, length);
        const levelsOf = (most: number, encoding: Encoding): Uint8Array => {
          if (most === 0) return page;
          if (encoding !== 'RLE') throw unsupportedType(`levels in the ${encoding} encoding`);
          const levels = prefixed(page);
          page = page.subarray(4 + levels.length);
          return levels;
        };
        const repetitions = levelsOf(this.leaf.repetition, first.repetition_level_encoding);
        const definitions = levelsOf(this.leaf.definition, first.definition_level_encoding);
        this.addPage(size, repetitions, definitions, page, first.encoding);
      } else if (second) {
        const repetitions = part(packed, 0, second.repetition_levels_byte_length);
        const definitions = part(packed, repetitions.length, second.definition_levels_byte_length);
        const start = repetitions.length + definitions.length;
        const page = second.is_compressed ? unpack(packed.subarray(start), length - start) : packed.slice(start);
        this.addPage(size, repetitions, definitions, page, second.encoding);
      }
    }
  }

  private addPage(
    size: number,
    repetitions: Uint8Array,
    definitions: Uint8Array,
    page: Uint8Array,
    encoding: Encoding,
  ): void {
    const { leaf, assembler } = this;
    const keepsLevels = this.definitions.length > 0;
    const levels = new Int32Array(size);
    if (keepsLevels) this.repetitions.set(readRuns(repetitions, widthOf(leaf.repetition), levels), this.size);
    readRuns(definitions, widthOf(leaf.definition), levels);
    if (keepsLevels) this.definitions.set(levels, this.size);
    this.size += size;

    const present = countOf(levels, leaf.definition);
    if (encoding === 'RLE_DICTIONARY' || encoding === 'PLAIN_DICTIONARY') {
      const dictionary = this.dictionary ?? leafValues(leaf.element, []);
      const indexes = readRuns(page.subarray(1), page[0], new Int32Array(present));
      checkIndexes(indexes, dictionary.values.length);
      assembler.add(dictionary, present === size ? indexes : toPicks(levels, leaf.definition, indexes));
    } else {
      assembler.add(
        this.decode(page, encoding, present),
        present === size ? undefined : toPicks(levels, leaf.definition),
      );
    }
  }

  private decode(page: Uint8Array, encoding: Encoding, count: number): Values {
    const { element } = this.leaf;
    if (count === 0) return leafValues(element, []);
    if (encoding === 'RLE') return leafValues(element, readRuns(prefixed(page), 1, new Int32Array(count)));
    // DuckDB starts the deltas of unsigned integers from a value beyond 32 signed bits, which hyparquet would cut short.
    const isWidened = encoding === 'DELTA_BINARY_PACKED' && annotationOf(element) === 'UINT_32';
    // With an empty path, hyparquet expects no levels.
    const column = { type: isWidened ? 'INT64' : element.type, element, schemaPath: [] };
    const [header, decoder] = [{ num_values: count, encoding }, column] as unknown as PageArguments;
    const values = readDataPage(page, header, decoder).dataPage as Physical;
    return leafValues(element, isWidened ? Int32Array.from(values as BigInt64Array, lowBits) : values);
  }
}

type PageArguments = [Parameters<typeof readDataPage>[1], Parameters<typeof readDataPage>[2]];

function viewOf(bytes: Uint8Array): DataView {
  return new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
}

function part(bytes: Uint8Array, start: number, length: number): Uint8Array {
  if (!(length >= 0 && start + length <= bytes.length)) throw damaged('a page runs past its end');
  return bytes.subarray(start, start + length);
}

/** The bytes whose length comes first. */
function prefixed(bytes: Uint8Array): Uint8Array {
  return part(bytes, 4, viewOf(bytes).getUint32(0, true));
}

function lowBits(value: bigint): number {
  return Number(BigInt.asIntN(32, value));
}

function widthOf(most: number): number {
  return 32 - Math.clz32(most);
}

function countOf(levels: Int32Array, level: number): number {
  let count = 0;
  for (let i = 0; i < levels.length; i++) if (levels[i] === level) count++;
  return count;
}

function checkIndexes(indexes: Int32Array, size: number): void {
  for (let i = 0; i < indexes.length; i++) if (indexes[i] >= size) throw damaged('an index is beyond its dictionary');
}

/** Turns levels, in place, into the index of each value, or −1 where there is none. */
function toPicks(levels: Int32Array, defined: number, indexes?: Int32Array): Int32Array {
  for (let i = 0, next = 0; i < levels.length; i++) {
    levels[i] = levels[i] !== defined ? -1 : indexes === undefined ? next++ : indexes[next++];
  }
  return levels;
}
