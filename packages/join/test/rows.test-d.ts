import { asOfJoin, exactJoin, join, naturalJoin } from '@tickframe/join';
import { table } from '@tickframe/table';
import { expectTypeOf } from 'vitest';

const left = table([{ K: 'a', T: 1 }]);
const right = table([{ K: 'a', Y: 1n }]);

expectTypeOf(naturalJoin(left, right, { on: ['K'] }).toRows()).toEqualTypeOf<
  { K: string; T: number; Y: bigint | null }[]
>();
expectTypeOf(exactJoin(left, right, { on: ['K'], columns: { Z: 'Y' } }).toRows()).toEqualTypeOf<
  { K: string; T: number; Z: bigint }[]
>();
expectTypeOf(join(left, right, { on: ['K'], columns: ['Y'] }).toRows()).toEqualTypeOf<
  { K: string; T: number; Y: bigint }[]
>();
expectTypeOf(join(left, right, { on: ['K'], type: 'full' }).toRows()).toEqualTypeOf<
  { K: string | null; T: number | null; Y: bigint | null }[]
>();
expectTypeOf(asOfJoin(left, right, { on: ['K'], time: { T: 'Y' } }).toRows()).toEqualTypeOf<
  { K: string; T: number; Y: bigint | null }[]
>();

// @ts-expect-error A key that only one side has.
naturalJoin(left, right, { on: ['T'] });
// @ts-expect-error A misspelt right column.
join(left, right, { on: ['K'], columns: ['Z'] });
