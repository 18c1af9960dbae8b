export type ComparisonOperator = '==' | '!=' | '<' | '<=' | '>' | '>=';

/** A comparison turned into a number compiles without a branch, so the time does not depend on the data. */
type Kernels<Right> = Record<ComparisonOperator, (a: Float64Array, b: Right, out: Int32Array, size: number) => void>;

export const AGAINST_CONSTANT: Kernels<number> = {
  '==': (a, b, out, size) => {
    for (let i = 0; i < size; i++) out[i] = +(a[i] === b);
  },
  '!=': (a, b, out, size) => {
    for (let i = 0; i < size; i++) out[i] = +(a[i] !== b);
  },
  '<': (a, b, out, size) => {
    for (let i = 0; i < size; i++) out[i] = +(a[i] < b);
  },
  '<=': (a, b, out, size) => {
    for (let i = 0; i < size; i++) out[i] = +(a[i] <= b);
  },
  '>': (a, b, out, size) => {
    for (let i = 0; i < size; i++) out[i] = +(a[i] > b);
  },
  '>=': (a, b, out, size) => {
    for (let i = 0; i < size; i++) out[i] = +(a[i] >= b);
  },
};

export const BETWEEN_COLUMNS: Kernels<Float64Array> = {
  '==': (a, b, out, size) => {
    for (let i = 0; i < size; i++) out[i] = +(a[i] === b[i]);
  },
  '!=': (a, b, out, size) => {
    for (let i = 0; i < size; i++) out[i] = +(a[i] !== b[i]);
  },
  '<': (a, b, out, size) => {
    for (let i = 0; i < size; i++) out[i] = +(a[i] < b[i]);
  },
  '<=': (a, b, out, size) => {
    for (let i = 0; i < size; i++) out[i] = +(a[i] <= b[i]);
  },
  '>': (a, b, out, size) => BETWEEN_COLUMNS['<'](b, a, out, size),
  '>=': (a, b, out, size) => BETWEEN_COLUMNS['<='](b, a, out, size),
};
