/** The content of the fixtures `mixed-*`, which pyarrow 25 compressed. Each part calls for another kind of block or match. */
export function mixedBytes() {
  let seed = 1;
  const random = (limit) => ((seed = (Math.imul(seed, 1103515245) + 12345) >>> 0) >>> 12) % limit;
  const some = (length, byteAt) => Uint8Array.from({ length }, (_, i) => byteAt(i));
  const noise = some(700, () => random(256));
  return Buffer.concat([
    noise,
    some(5003, () => random(1 + random(12))),
    ...Array.from({ length: 20 }, (_, period) => some(90, (i) => 7 * period + (i % (period + 1)))),
    Buffer.from(Array.from({ length: 500 }, (_, i) => `${i},sym${random(9)},${random(50)}.25\n`).join('')),
    some(270_000, () => 9),
    new Uint8Array(BigInt64Array.from({ length: 1000 }, (_, i) => BigInt(3 * i)).buffer),
    noise,
  ]);
}
