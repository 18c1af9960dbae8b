import { damaged, mapValues, unsupportedType, valueAt, type Values } from '@tickframe/file-io/internal';
import type { SchemaTree } from 'hyparquet';
import type { LeafReader } from './leaf-reader.js';

interface Cursor {
  readonly reader: LeafReader;
  readonly values: Values;
  at: number;
}

/** Gives the next value of a field, and moves the cursors of its leaves past it. */
type Read = () => unknown;

/** What a group's fields are made into. A `wrapper` is the level between a list and its elements. */
type Role = 'plain' | 'wrapper' | 'pair';

/** Rebuilds the lists, maps and structs of a column from the levels and values of its leaves. */
export function nestedValues(tree: SchemaTree, readers: readonly LeafReader[], size: number): Values {
  const cursors = readers.map((reader): Cursor => ({ reader, values: reader.assembler.finish(), at: 0 }));
  let used = 0;

  function fieldOf(node: SchemaTree, definition: number, repetition: number, role: Role = 'plain'): Read {
    const { repetition_type: repeats } = node.element;
    if (repeats !== 'REQUIRED') definition++;
    if (repeats === 'REPEATED') repetition++;
    const start = used;
    const content = contentOf(node, definition, repetition, role);
    const own = cursors.slice(start, used);
    const [first] = own;
    const { definitions, repetitions } = first.reader;
    return () => {
      if (definitions[first.at] < definition) {
        for (const cursor of own) cursor.at++;
        return repeats === 'REPEATED' ? Object.freeze([]) : null;
      }
      if (repeats !== 'REPEATED') return content();
      const items = [content()];
      while (repetitions[first.at] === repetition) items.push(content());
      return Object.freeze(items);
    };
  }

  function contentOf(node: SchemaTree, definition: number, repetition: number, role: Role): Read {
    const { children, element } = node;
    if (children.length === 0) {
      const cursor = cursors[used++];
      return () => valueAt(cursor.values, cursor.at++);
    }
    if (element.logical_type?.type === 'VARIANT') throw unsupportedType("Parquet's VARIANT type");
    const collection = role === 'pair' ? undefined : collectionOf(node);
    if (collection !== undefined) {
      const items = fieldOf(children[0], definition, repetition, collection);
      return collection === 'pair' ? () => new Map(items() as [unknown, unknown][]) : items;
    }
    const fields = children.map((child) => fieldOf(child, definition, repetition));
    if (role === 'wrapper') return fields[0];
    if (role === 'pair') return () => [fields[0](), fields[1]()];
    const names = children.map((child) => child.element.name);
    if (new Set(names).size < names.length) throw unsupportedType('a struct with two fields of one name');
    return () => Object.fromEntries(names.map((name, i) => [name, fields[i]()]));
  }

  const isList = tree.element.repetition_type === 'REPEATED' || (collectionOf(tree) ?? 'pair') !== 'pair';
  const values = mapValues(isList ? 'list' : 'object', size, null, fieldOf(tree, 0, 0));
  if (cursors.some(({ at, values }) => at !== values.values.length)) throw damaged('its levels do not match its rows');
  return values;
}

/** For a list or a map, the role of its repeated child. Older writers repeat a list's element with no wrapper. */
function collectionOf({ element, children }: SchemaTree): Role | undefined {
  const annotation = element.logical_type?.type ?? element.converted_type;
  if (children.length !== 1 || children[0].element.repetition_type !== 'REPEATED') return undefined;
  const [{ element: repeated, children: fields }] = children;
  const isMap = annotation === 'MAP' || annotation === 'MAP_KEY_VALUE';
  if (!isMap && annotation !== 'LIST') return undefined;
  if (isMap && fields.length === 2) return 'pair';
  const isElement = repeated.name === 'array' || repeated.name === `${element.name}_tuple`;
  return fields.length === 1 && fields[0].element.repetition_type !== 'REPEATED' && !isElement ? 'wrapper' : 'plain';
}
