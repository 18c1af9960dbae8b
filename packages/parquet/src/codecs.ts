import { type Decompress, loadZstd, unpackSnappy, unsupportedType, type Workspace } from '@tickframe/file-io/internal';
import { type CompressionCodec, snappyUncompress } from 'hyparquet';
import type * as Compressors from 'hyparquet-compressors';

/**
 * Loads a codec when a file first needs it. The main entry of hyparquet-compressors compiles WebAssembly as it loads,
 * which a Content Security Policy may forbid, so its plain JavaScript modules are loaded one by one.
 */
export async function decompressorOf(codec: CompressionCodec, workspace: Workspace): Promise<Decompress> {
  switch (codec) {
    case 'UNCOMPRESSED':
      return (bytes) => bytes;
    case 'SNAPPY':
      return (bytes, length) => unpackSnappy(bytes, length, workspace, snappyUncompress);
    case 'ZSTD':
      return loadZstd(workspace);
    case 'GZIP': {
      // @ts-expect-error The module has no declarations of its own.
      const { gunzip }: typeof Compressors = await import('hyparquet-compressors/src/gzip.js');
      return (bytes, length) => gunzip(bytes, new Uint8Array(length));
    }
    case 'BROTLI': {
      // @ts-expect-error The module has no declarations of its own.
      const { decompressBrotli }: typeof Compressors = await import('hyparquet-compressors/src/brotli.js');
      return decompressBrotli;
    }
    case 'LZ4':
    case 'LZ4_RAW': {
      // @ts-expect-error The module has no declarations of its own.
      const lz4: typeof Compressors = await import('hyparquet-compressors/src/lz4.js');
      return codec === 'LZ4' ? lz4.decompressLz4 : lz4.decompressLz4Raw;
    }
    default:
      return () => {
        throw unsupportedType(`values with ${codec ?? 'an unknown'} compression`);
      };
  }
}
