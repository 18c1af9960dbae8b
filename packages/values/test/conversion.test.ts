import { comparatorOf, decodeValue, encodeValue, typeOfValue } from '@tickframe/values';
import { parseTypeSpec } from '@tickframe/values/internal';
import { expect, test } from 'vitest';

test.each([
  ['bool', false, false],
  ['int8', -128, -128],
  ['int32', -0, 0],
  ['float32', 0.1, Math.fround(0.1)],
  ['float32', -Infinity, -Infinity],
  ['float64', NaN, NaN],
  ['int64', 5, 5n],
  ['int64', -(2n ** 63n), -(2n ** 63n)],
  ['timestamp', -8.64e15, new Date(-8.64e15)],
  ['timestampNs', new Date(-1), -1_000_000n],
  ['timestampNs', '1970-01-01T00:00:00.000000001', 1n],
  ['list', Int8Array.of(1), [1]],
  ['string', undefined, null],
])('%s takes %s', (type, given, read) => {
  expect(decodeValue(type, encodeValue(type, given))).toEqual(read);
});

test.each([
  ['bool', 1],
  ['int8', 128],
  ['int16', 0.5],
  ['int32', 2 ** 32],
  ['int32', NaN],
  ['float32', 1e39],
  ['float64', '1'],
  ['int64', 2 ** 53],
  ['int64', 2n ** 63n],
  ['decimal', Infinity],
  ['string', 1],
  ['timestamp', 0.5],
  ['timestamp', new Date(NaN)],
  ['timestamp', '2024-01-01T00:00:00.0001'],
  ['timestampNs', 5],
  ['timestampNs', '2263-01-01'],
  ['list', 'abc'],
])('%s refuses %s', (type, given) => {
  expect(() => encodeValue(type, given, 'Row 3')).toThrow(new RegExp(`^Row 3: .+ is not a valid ${type},`));
});

test('a list is copied', () => {
  const list = [1];
  const stored = encodeValue('list', list);
  list.push(2);
  expect(stored).toEqual([1]);
});

test('types are inferred from values and read from schemas', () => {
  const types = [1, 1n, 'a', true, new Date(0), [], {}].map(typeOfValue);
  expect(types).toEqual(['float64', 'int64', 'string', 'bool', 'timestamp', 'list', 'object']);
  expect(parseTypeSpec('int32!', 'A')).toEqual({ type: 'int32', nullable: false });
  expect(() => parseTypeSpec('flaot64', 'A')).toThrow('Did you mean "float64"?');
  for (const spec of [['int32!'], Object.create(null)]) expect(() => parseTypeSpec(spec, 'A')).toThrow('unknown type');
});

test('NaN sorts last, and the zeros tie', () => {
  const compare = comparatorOf('float64');
  expect([NaN, Infinity, 1, -Infinity].sort(compare)).toEqual([-Infinity, 1, Infinity, NaN]);
  expect([compare(-0, 0), compare(NaN, NaN)]).toEqual([0, 0]);
});
