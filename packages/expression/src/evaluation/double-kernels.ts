type DoubleKernel = (a: Float64Array, b: Float64Array, out: Float64Array, size: number) => void;

/** The cheap operators go four at a time, since V8 checks each array again at every turn of a loop. */
export const DOUBLE_KERNELS = {
  '+': (a, b, out, size) => {
    let i = 0;
    for (; i < size - 3; i += 4) {
      out[i] = a[i] + b[i];
      out[i | 1] = a[i | 1] + b[i | 1];
      out[i | 2] = a[i | 2] + b[i | 2];
      out[i | 3] = a[i | 3] + b[i | 3];
    }
    for (; i < size; i++) out[i] = a[i] + b[i];
  },
  '-': (a, b, out, size) => {
    let i = 0;
    for (; i < size - 3; i += 4) {
      out[i] = a[i] - b[i];
      out[i | 1] = a[i | 1] - b[i | 1];
      out[i | 2] = a[i | 2] - b[i | 2];
      out[i | 3] = a[i | 3] - b[i | 3];
    }
    for (; i < size; i++) out[i] = a[i] - b[i];
  },
  '*': (a, b, out, size) => {
    let i = 0;
    for (; i < size - 3; i += 4) {
      out[i] = a[i] * b[i];
      out[i | 1] = a[i | 1] * b[i | 1];
      out[i | 2] = a[i | 2] * b[i | 2];
      out[i | 3] = a[i | 3] * b[i | 3];
    }
    for (; i < size; i++) out[i] = a[i] * b[i];
  },
  '/': (a, b, out, size) => {
    let i = 0;
    for (; i < size - 3; i += 4) {
      out[i] = a[i] / b[i];
      out[i | 1] = a[i | 1] / b[i | 1];
      out[i | 2] = a[i | 2] / b[i | 2];
      out[i | 3] = a[i | 3] / b[i | 3];
    }
    for (; i < size; i++) out[i] = a[i] / b[i];
  },
  '%': (a, b, out, size) => {
    for (let i = 0; i < size; i++) out[i] = a[i] % b[i];
  },
  '**': (a, b, out, size) => {
    for (let i = 0; i < size; i++) out[i] = a[i] ** b[i];
  },
} satisfies Record<string, DoubleKernel>;
