import { scope, Scope } from '@tickframe/liveness';
import { afterEach, expect, test } from 'vitest';

const disposed = [];
function resource(name, fails = false) {
  const made = {
    name,
    [Symbol.dispose]() {
      disposed.push(name);
      if (fails) throw new Error(name);
    },
  };
  return Scope.peek()?.own(made) ?? made;
}
const coded = (code) => expect.objectContaining({ code });

afterEach(() => {
  disposed.length = 0;
  expect(Scope.peek()).toBeUndefined();
});

test.each([1, 2, 3, 4, 5, 6])('nested scopes dispose of what they do not return, latest first (seed %i)', (seed) => {
  let state = seed * 7919;
  const below = (limit) => (state = (state * 48271) % 2147483647) % limit;
  const shapes = [
    (items) => items,
    (items) => new Set(items),
    (items) => new Map(items.map((item) => (below(2) ? [item, 0] : [item.name, item]))),
    (items) => ({ deep: [{ ...items }], none: null }),
  ];
  const expected = [];
  let count = 0;
  const nest = (depth) => {
    let kept;
    scope(() => {
      const owned = Array.from({ length: 4 }, () =>
        depth > 0 && below(2) ? nest(depth - 1) : resource(count++),
      ).flat();
      kept = owned.filter(() => below(2));
      expected.push(
        ...owned
          .filter((item) => !kept.includes(item))
          .map(({ name }) => name)
          .reverse(),
      );
      return shapes[below(4)](kept);
    });
    expect(disposed).toEqual(expected);
    return kept;
  };
  expect(nest(5).length + disposed.length).toBe(count);
});

test('`using` pops and disposes, and only the top can be popped', () => {
  {
    using outer = Scope.open();
    resource('a');
    const inner = new Scope().push();
    resource('b');
    expect(() => outer.pop()).toThrow(coded('SCOPE_ORDER'));
    inner.pop();
    expect(Scope.peek()).toBe(outer);
    outer.own(inner);
    expect(() => outer.own({})).toThrow(coded('INVALID_ARGUMENT'));
  }
  expect(disposed).toEqual(['b', 'a']);
});

test('a resource can leave through the scope that it was made in, after being handed on', () => {
  scope(() => {
    const [home, made] = scope(() => [Scope.peek(), resource('a')]);
    expect([home.disown(made), home.disown(made)]).toEqual([true, false]);
  });
  expect(disposed).toEqual([]);
});

test('a throw disposes of everything, and no error hides another', () => {
  const failing = () => {
    resource('a');
    resource('b', true);
    throw new Error('compute');
  };
  expect(() => scope(failing)).toThrow(expect.objectContaining({ errors: [new Error('compute'), new Error('b')] }));
  expect(() => scope(() => resource('c', true) && resource('result'))).toThrow('c');
  expect(disposed).toEqual(['b', 'a', 'c', 'result']);
});

test('a scope left pushed is reported, and the stack is put right', () => {
  expect(() => scope(() => resource('a') && Scope.open())).toThrow(coded('SCOPE_ORDER'));
  expect(disposed).toEqual(['a']);
});

test('a scope cannot span an await', () => {
  expect(() => scope(async () => resource('never made'))).toThrow(/await first/);
  expect(() => scope(() => Promise.resolve(resource('a')))).toThrow(coded('ASYNC_SCOPE'));
  expect(disposed).toEqual(['a']);
});
