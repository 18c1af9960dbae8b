import { damaged, type Decompress } from '@tickframe/file-io/internal';
import { type Codec, CompressionType, getCompressionCodec, setCompressionCodec } from '@uwdata/flechette';
import { decodeLz4Frame } from './lz4-frame.js';

/** Flechette's codecs are global, so ours are there only during `read`, and those of the program come back after it. */
export function withCodecs<T>(unpackZstd: Decompress | undefined, read: () => T): T {
  const { LZ4_FRAME, ZSTD } = CompressionType;
  const [lz4, zstd] = [getCompressionCodec(LZ4_FRAME), getCompressionCodec(ZSTD)];
  setCompressionCodec(LZ4_FRAME, checked(decodeLz4Frame));
  // Flechette keeps each buffer and views it as numbers of up to 8 bytes, so it needs an aligned copy of its own.
  if (unpackZstd)
    setCompressionCodec(
      ZSTD,
      checked((bytes, length) => unpackZstd(bytes, length).slice()),
    );
  try {
    return read();
  } finally {
    setCompressionCodec(LZ4_FRAME, lz4!);
    setCompressionCodec(ZSTD, zstd!);
  }
}

function checked(decode: Codec['decode']): Codec {
  return {
    decode(bytes, length) {
      const plain = decode(bytes, length);
      if (plain.length !== length) throw damaged(`a buffer unpacks to ${plain.length} bytes in place of ${length}`);
      return plain;
    },
  } as Codec;
}
