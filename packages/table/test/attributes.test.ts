import { RowSet } from '@tickframe/rowset';
import { UpdateGraph } from '@tickframe/update-graph';
import { expect, test } from 'vitest';
import { inputTable, table } from '../src/index.js';
import { derive, StaticNode } from '../src/internal.js';

const prices = () => table({ Sym: ['A'], Price: [1] });

test('attributes are added, replaced, kept and dropped on new handles', () => {
  const plain = prices();
  const first = plain.withAttributes({ description: 'Prices', sortableColumns: ['Sym'], owner: 7 });
  const second = first.withAttributes({ description: 'Quotes', owner: undefined, layoutHints: { front: ['Price'] } });
  expect(plain.attributes).toEqual({});
  expect(first.attributes).toEqual({ description: 'Prices', sortableColumns: ['Sym'], owner: 7 });
  expect(second.attributes).toEqual({
    description: 'Quotes',
    sortableColumns: ['Sym'],
    layoutHints: { front: ['Price'] },
  });
  expect(first.keepAttributes(['owner', 'absent']).attributes).toEqual({ owner: 7 });
  expect(first.dropAttributes(['owner', 'description']).attributes).toEqual({ sortableColumns: ['Sym'] });
  expect(second.toRows()).toEqual(plain.toRows());
});

test('the given lists are copied', () => {
  const sortableColumns = ['Sym'];
  const described = prices().withAttributes({ sortableColumns });
  sortableColumns.push('Price');
  expect(described.attributes.sortableColumns).toEqual(['Sym']);
});

test.each([
  [{ description: 3 }, /must be text/],
  [{ columnDescriptions: { Prise: 'x' } }, /Price/],
  [{ sortableColumns: ['Sim'] }, /Sym/],
  [{ layoutHints: { left: ['Sym'] } }, /one of front, back/],
  [{ layoutHints: { hidden: ['Prise'] } }, /Price/],
  [null, /must be an object/],
])('%j is refused, and holds nothing alive', (attributes, message) => {
  const graph = new UpdateGraph({ manual: true });
  const source = inputTable({ Sym: 'string', Price: 'float64' }, { graph });
  expect(() => source.withAttributes(attributes)).toThrow(message);
  source.close();
  expect(graph.stats().nodes).toEqual([]);
});

test('they pass through a verb only if it keeps every column', () => {
  const source = prices().withAttributes({ description: 'Prices' });
  const keeping = (count) =>
    derive(source, (node) => new StaticNode(RowSet.flat(1), [...node.columns].slice(0, count)));
  expect(keeping(2).attributes).toEqual({ description: 'Prices' });
  expect(keeping(1).attributes).toEqual({});
});
