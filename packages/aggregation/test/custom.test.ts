import { agg, aggBy, splitAggregates } from '@tickframe/aggregation';
import { table } from '@tickframe/table';
import { expect, test } from 'vitest';
import { checkSpecs } from './checks.js';

class Xor {
  bits = [];
  grow(slotLimit) {
    while (this.bits.length < slotLimit) this.bits.push(0);
  }
  add({ size, slots, inputs: [chunk] }) {
    for (let i = 0; i < size; i++) this.bits[slots[i]] ^= chunk.get(i);
  }
  release(slot) {
    this.bits[slot] = 0;
  }
}

class FullXor extends Xor {
  remove(rows) {
    this.add(rows);
  }
  save(slot) {
    return String(this.bits[slot]);
  }
  merge(slot, saved) {
    this.bits[slot] ^= Number(saved);
  }
}

const xorWith = (Operator) => ({
  Xor: agg.custom({
    columns: ['V'],
    type: 'int32!',
    create: () => new Operator(),
    result: (xor, slot) => xor.bits[slot],
  }),
});
const expected = (group) => ({ Xor: group.reduce((bits, { V }) => bits ^ V, 0) });

test('an operator that removes and merges works on any source, whole or split', () => {
  checkSpecs({ V: 'int32' }, xorWith(FullXor), expected);
  const query = (t) => {
    const { partials, finals } = splitAggregates(t.columns, xorWith(FullXor));
    return aggBy(aggBy(t, partials, ['K', 'Part']), finals, ['K']);
  };
  checkSpecs({ V: 'int32', Part: 'bool' }, null, expected, { query, modes: ['edited'] });
});

test('one that only adds works until a row leaves, and cannot be split', () => {
  checkSpecs({ V: 'int32' }, xorWith(Xor), expected, { modes: ['static', 'appended', 'added'] });
  expect(() => checkSpecs({ V: 'int32' }, xorWith(Xor), expected)).toThrow(/"Xor" is for sources that only add/);
  expect(() => splitAggregates([{ name: 'V', type: 'int32' }], xorWith(Xor))).toThrow(/cannot be combined/);
});

test('a spec that is used twice has one operator', () => {
  let made = 0;
  const { Xor: spec } = xorWith(
    class extends Xor {
      id = made++;
    },
  );
  expect(aggBy(table({ V: [1, 2] }), { A: spec, B: spec }).toRows()).toEqual([{ A: 3, B: 3 }]);
  expect(made).toBe(1);
});

test('a malformed operator is refused at the call', () => {
  expect(() => agg.custom(new Xor())).toThrow(/columns, type, create, result/);
  expect(() => aggBy(table({ V: [1] }), xorWith(Object))).toThrow(/grow, add and release/);
});
