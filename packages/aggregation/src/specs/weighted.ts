import type { FromColumn } from '@tickframe/table';
import { checkArguments } from '@tickframe/values/internal';
import type { WeightedMeanOf } from '../result-types.js';
import { type AggSpec, checkedInput, perGroup } from '../spec.js';
import { bindSum, isSummable, sumsOf, sumTypeOf } from '../sums/choose-sums.js';
import { isModerate } from '../sums/rounding.js';
import { type Sums, unboundedPart } from '../sums/sums.js';

/** The exact sum of value × weight, over the rows in which neither is null. */
export function wsum<Column extends string, Weight extends string>(
  column: Column,
  weight: Weight,
): AggSpec<Column | Weight, FromColumn<Column | Weight, 'sum'>> {
  checkArguments('agg.wsum', arguments, 2);
  return {
    bind(context) {
      const inputs = [column, weight].map((name) => checkedInput(context, 'wsum', name, isSummable));
      return bindSum(context, 'product', inputs, column);
    },
  };
}

/** `wsum` over the sum of the same rows' weights. When that is zero, a float follows IEEE and a decimal is null. */
export function wavg<Column extends string, Weight extends string>(
  column: Column,
  weight: Weight,
): AggSpec<Column | Weight, WeightedMeanOf<Column | Weight>> {
  checkArguments('agg.wavg', arguments, 2);
  return {
    bind(context) {
      const inputs = [column, weight].map((name) => checkedInput(context, 'wavg', name, isSummable));
      const products = sumsOf(context, 'product', inputs);
      const weights = sumsOf(context, 'value', inputs.toReversed());
      if (sumTypeOf(inputs) !== 'decimal') {
        return perGroup('float64', (slot) => (products.count(slot) === 0 ? null : ratio(products, weights, slot)));
      }
      return perGroup('decimal', (slot) => {
        const { finite } = weights.total(slot);
        return finite.units === 0n ? null : products.total(slot).finite.dividedBy(finite).toString();
      });
    },
  };
}

/** Either sum may be out of a double's range while their ratio is not. */
function ratio(products: Sums, weights: Sums, slot: number): number {
  const product = products.quotient(slot, 1);
  const weight = weights.quotient(slot, 1);
  if (isModerate(product) && isModerate(weight)) return product / weight;
  const [top, bottom] = [products.total(slot), weights.total(slot)];
  const isFinite = unboundedPart(top) === 0 && unboundedPart(bottom) === 0;
  if (isFinite && bottom.finite.units !== 0n) return top.finite.dividedBy(bottom.finite).toNumber();
  const [topSign, bottomSign] = [top, bottom].map((total) => {
    return unboundedPart(total) + Math.sign(Number(total.finite.units));
  });
  return topSign / bottomSign;
}
