// Every finite double is a whole multiple of 2⁻¹⁰⁷⁴, so a bigint count of those holds any sum of doubles exactly.

const view = /* @__PURE__ */ new DataView(/* @__PURE__ */ new ArrayBuffer(8));

export function toFixedPoint(value: number): bigint {
  view.setFloat64(0, Math.abs(value));
  const bits = view.getBigUint64(0);
  const exponent = bits >> 52n;
  const units = exponent === 0n ? bits : (BigInt.asUintN(52, bits) | (1n << 52n)) << (exponent - 1n);
  return value < 0 ? -units : units;
}

/** The nearest double, which is infinite when the value is too large. */
export function fromFixedPoint(units: bigint): number {
  if (units < 0n) return -fromFixedPoint(-units);
  const dropped = Math.max(0, 4 * units.toString(16).length - 64);
  const kept = units >> BigInt(dropped);
  // The lowest bit records that something was dropped, so that a near tie rounds the right way.
  const sticky = kept << BigInt(dropped) === units ? 0n : 1n;
  const half = (dropped - 1074) >> 1;
  return Number(kept | sticky) * 2 ** half * 2 ** (dropped - 1074 - half);
}
