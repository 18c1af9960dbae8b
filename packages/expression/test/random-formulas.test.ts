import { withChunkSize } from '@tickframe/chunk';
import { compileFormula } from '@tickframe/expression';
import { expect, test } from 'vitest';
import { columnsOf, valuesOf } from './columns.js';

// A formula is drawn together with a function that works it out for one row in plain JavaScript.
// There a decimal is a bigint count of 10^-60, and a time of either type is epoch nanoseconds.

const ONE = 10n ** 60n;
const POOLS = {
  float64: [0, -0, 1, -1, 2.5, -2.5, 7, 1e300, 2 ** 53, NaN, Infinity, -Infinity],
  int32: [0, 1, -1, 2, 7, 2 ** 31 - 1, -(2 ** 31)],
  int64: [0n, 1n, -1n, 7n, 2n ** 31n, 2n ** 32n - 1n, -(2n ** 32n), 2n ** 53n + 1n, 2n ** 63n - 1n, -(2n ** 63n)],
  decimal: ['0', '1', '-1', '2.5', '-2.5', '0.1', '7', '9007199254740993', '-0.07'],
  string: ['', 'a', 'A', 'ab', 'Ba', 'b'],
  bool: [true, false],
  timestamp: [0, -1, 1, 86_399_999, 1_709_251_199_999, -86_400_000].map((millis) => new Date(millis)),
  timestampNs: [0n, -1n, 1n, 1_000_000n, -1_000_001n, 1_709_251_199_999_999_999n],
};
const TYPES = Object.keys(POOLS);
const NUMBERS = ['float64', 'int32', 'int64', 'decimal'];

class RowFails extends Error {}
const fail = () => {
  throw new RowFails();
};
const int64 = (value) => (BigInt.asIntN(64, value) === value ? value : fail());
const floorDivide = (a, b) => (a - (((a % b) + b) % b)) / b;

function plain(type, value) {
  if (value === null) return null;
  if (type === 'timestamp') return BigInt(value.getTime()) * 1_000_000n;
  if (type !== 'decimal') return value;
  const [whole, fraction = ''] = value.split('.');
  return BigInt(whole + fraction.padEnd(60, '0'));
}

const toFloat = (type, value) => (type === 'decimal' ? Number(`${value}e-60`) : Number(value));
const toDecimal = (type, value) => (type === 'decimal' ? value : BigInt(value) * ONE);
const FLOAT = { '+': (a, b) => a + b, '-': (a, b) => a - b, '*': (a, b) => a * b, '%': (a, b) => a % b };
const COMPARE = {
  '<': (a, b) => a < b,
  '<=': (a, b) => a <= b,
  '>': (a, b) => a > b,
  '>=': (a, b) => a >= b,
  '==': (a, b) => a <= b && a >= b,
  '!=': (a, b) => !(a <= b && a >= b),
};

function drawer(seed) {
  const below = (n) => Math.floor(((seed = (Math.imul(seed, 1664525) + 1013904223) >>> 0) / 2 ** 32) * n);
  const any = (items) => items[below(items.length)];
  const strict = (text, operands, rule) => ({
    text,
    run(row) {
      const values = operands.map(({ run }) => run(row));
      return values.includes(null) ? null : rule(...values);
    },
  });
  const infix = (a, operator, b, rule) => strict(`(${a.text} ${operator} ${b.text})`, [a, b], rule);
  const call = (name, operands, rule) => strict(`${name}(${operands.map(({ text }) => text)})`, operands, rule);
  const column = (type) => {
    const name = type + below(2);
    return { text: name, run: (row) => row[name] };
  };
  function constant(type) {
    const value = any(POOLS[type]);
    const text = type === 'timestamp' ? value.toISOString() : Object.is(value, -0) ? '-0' : value;
    const quoted = type === 'timestampNs' ? `${text}n` : `'${text}'`;
    return { text: `${type}(${quoted})`, run: () => plain(type, value) };
  }
  function compared(operator, [typeA, a], [typeB, b]) {
    if (a === null || b === null) return operator === '==' ? a === b : operator === '!=' ? a !== b : null;
    const scaled = (type, value) => (Number.isFinite(value) || type !== 'float64' ? toDecimal(type, value) : value);
    const isMixed = (typeA === 'decimal') !== (typeB === 'decimal');
    if (!isMixed) return COMPARE[operator](a, b);
    const exact = (type, value) =>
      type === 'float64' && Number.isFinite(value) && value % 1 !== 0
        ? plain('decimal', Math.abs(value) < 1e-6 ? value.toFixed(50) : String(value))
        : scaled(type, value);
    return COMPARE[operator](exact(typeA, a), exact(typeB, b));
  }

  function draw(type, depth) {
    if (depth === 0) return below(4) === 0 ? constant(type) : column(type);
    const sub = (of) => draw(of, below(depth));
    const operator = any(Object.keys(FLOAT));
    const exactly = (rule) => (x, y) => (operator === '%' && y === 0n ? fail() : rule(x, y));
    const comparable = () => any([NUMBERS, NUMBERS, ['timestamp', 'timestampNs'], ['string'], ['bool']]);
    const shared = [
      () => {
        const [c, a, b] = [sub('bool'), sub(type), sub(type)];
        return { text: `(${c.text} ? ${a.text} : ${b.text})`, run: (row) => (c.run(row) ? a : b).run(row) };
      },
      () => {
        const [a, b] = [sub(type), sub(type)];
        return { text: `(${a.text} ?? ${b.text})`, run: (row) => a.run(row) ?? b.run(row) };
      },
      () => call('max', [sub(type), sub(type)], (a, b) => (type === 'float64' ? Math.max(a, b) : a > b ? a : b)),
    ];
    const own = {
      float64: [
        () => {
          const other = any(NUMBERS);
          return infix(sub('float64'), operator, sub(other), (a, b) => FLOAT[operator](a, toFloat(other, b)));
        },
        () => infix(sub('int64'), '/', sub('int32'), (a, b) => Number(a) / b),
        () => {
          const name = any(['abs', 'floor', 'ceil', 'round']);
          return call(name, [sub('float64')], Math[name]);
        },
        () => infix(sub('timestamp'), '-', sub('timestamp'), (a, b) => Number((a - b) / 1_000_000n)),
      ],
      int32: [
        () => call('length', [sub('string')], (text) => text.length),
        () => call('int32', [sub('float64')], (value) => ((value | 0) === value ? value | 0 : fail())),
        () => call('day', [sub('timestampNs')], (at) => new Date(Number(floorDivide(at, 1_000_000n))).getUTCDate()),
      ],
      int64: [
        () => {
          const rule = exactly((a, b) => int64(FLOAT[operator](a, b)));
          return infix(sub('int64'), operator, sub(any(['int64', 'int32'])), (a, b) => rule(a, BigInt(b)));
        },
        () => infix(sub('int64'), operator, { text: '3', run: () => 3n }, (a, b) => int64(FLOAT[operator](a, b))),
        () => call('-', [sub('int64')], (value) => int64(-value)),
        () => infix(sub('timestampNs'), '-', sub('timestamp'), (a, b) => a - b),
      ],
      decimal: [
        () => {
          const other = any(['decimal', 'int64', 'int32']);
          const rule = exactly((a, b) => FLOAT[operator](a, b) / (operator === '*' ? ONE : 1n));
          return infix(sub('decimal'), operator, sub(other), (a, b) => rule(a, toDecimal(other, b)));
        },
        () => call('floor', [sub('decimal')], (value) => floorDivide(value, ONE) * ONE),
        () => call('round', [sub('decimal')], (value) => floorDivide(value + ONE / 2n, ONE) * ONE),
      ],
      string: [
        () => infix(sub('string'), '+', sub('string'), (a, b) => a + b),
        () => call('lower', [sub('string')], (text) => text.toLowerCase()),
        () => call('string', [sub('int64')], String),
      ],
      timestamp: [() => call('timestamp', [sub('timestampNs')], (at) => floorDivide(at, 1_000_000n) * 1_000_000n)],
      timestampNs: [() => call('timestampNs', [sub('timestamp')], (at) => at)],
      bool: [
        ...Array(3).fill(() => {
          const family = comparable();
          const [x, y, test] = [any(family), any(family), any(Object.keys(COMPARE))];
          const [a, b] = [sub(x), sub(y)];
          return { text: `(${a.text} ${test} ${b.text})`, run: (r) => compared(test, [x, a.run(r)], [y, b.run(r)]) };
        }),
        () => {
          const family = comparable();
          const tested = any(family);
          const a = sub(tested);
          const items = Array.from({ length: below(4) }, () => any(family)).map((of) => [
            of,
            any([constant(of), constant(of), column(of), { text: 'null', run: () => null }]),
          ]);
          const run = (row) => {
            const value = a.run(row);
            return items.some(([of, item]) => compared('==', [tested, value], [of, item.run(row)]));
          };
          return { text: `(${a.text} in [${items.map(([, { text }]) => text)}])`, run };
        },
        ...[true, false].map((decisive) => () => {
          const [a, b] = [sub('bool'), sub('bool')];
          const run = (row) => {
            const left = a.run(row);
            const right = left === decisive ? left : b.run(row);
            return right === decisive || left !== null ? right : null;
          };
          return { text: `(${a.text} ${decisive ? '||' : '&&'} ${b.text})`, run };
        }),
        () => call('!', [sub('bool')], (value) => !value),
        () => call('contains', [sub('string'), sub('string')], (text, part) => text.includes(part)),
      ],
    };
    return any([...shared, ...own[type], ...own[type]])();
  }
  return { any, below, draw };
}

test.each([1, 2, 3])('random formulas agree with a row-at-a-time interpreter, seed %i', (seed) => {
  const { any, below, draw } = drawer(seed);
  const size = 24;
  const data = {};
  for (const type of TYPES) {
    data[`${type}0`] = [type, ...Array.from({ length: size }, () => any(POOLS[type]))];
    data[`${type}1`] = [type, ...Array.from({ length: size }, () => (below(4) === 0 ? null : any(POOLS[type])))];
  }
  const columns = columnsOf(data);
  const rows = Array.from({ length: size }, (_, i) =>
    Object.fromEntries(Object.entries(data).map(([name, cells]) => [name, plain(cells[0], cells[i + 1])])),
  );
  const attempt = (action, isFailure) => {
    try {
      return action();
    } catch (error) {
      if (isFailure(error)) return 'fails';
      throw error;
    }
  };
  const isDataError = ({ code }) => code === 'OVERFLOW' || code === 'INVALID_VALUE';
  let compared = 0;
  for (let round = 0; round < 700; round++) {
    const type = any([...TYPES, 'bool', 'bool', 'int64']);
    const { text, run } = draw(type, 4);
    // A constant part that fails is refused at the call, whether or not a row reaches it.
    const column = attempt(() => compileFormula(text, columns, 'Out').column, isDataError);
    if (column === 'fails') continue;
    compared++;
    const expected = rows.map((row) =>
      attempt(
        () => run(row),
        (error) => error instanceof RowFails,
      ),
    );
    expect(column.type, text).toBe(type);
    if (expected.includes('fails')) {
      expect(
        attempt(() => valuesOf(column, size), isDataError),
        text,
      ).toBe('fails');
      expect(
        rows.map((_, key) => attempt(() => plain(type, column.get(key)), isDataError)),
        text,
      ).toEqual(expected);
    } else {
      const values = withChunkSize(any([5, 4096]), () => valuesOf(column, size));
      expect(
        values.map((value) => plain(type, value)),
        text,
      ).toEqual(expected);
    }
  }
  expect(compared).toBeGreaterThan(600);
});
