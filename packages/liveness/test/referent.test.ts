import { Referent, scope, Scope } from '@tickframe/liveness';
import { expect, test } from 'vitest';

test.each([1, 2, 3, 4, 5])('a referent lives exactly while something counted reaches it (seed %i)', (seed) => {
  let state = seed * 7919;
  const below = (limit) => (state = (state * 48271) % 2147483647) % limit;
  const all = [];
  for (let step = 0; step < 600; step++) {
    const alive = all.filter(({ referent }) => referent.isAlive);
    const [a, b] = [0, 1].map(() => alive[below(alive.length || 1)]);
    const action = a === undefined ? 0 : below(6);
    if (action === 0) {
      const made = { referent: new Referent(), id: step, counts: 1, manages: new Set(), disposals: 0 };
      made.referent.onDispose(() => made.disposals++);
      all.push(made);
    } else if (action === 1) {
      a.referent.retain();
      a.counts++;
    } else if (action === 2 && a.id > b.id) {
      a.referent.manage(b.referent);
      a.manages.add(b);
    } else if (action === 3) {
      a.referent.unmanage(b.referent);
      a.manages.delete(b);
    } else if (action > 3 && a.counts > 0) {
      a.referent.release();
      a.counts--;
    }
    const reached = new Set(all.filter(({ counts }) => counts > 0));
    for (const { manages } of reached) for (const other of manages) reached.add(other);
    expect(all.map(({ referent, disposals }) => `${referent.isAlive} ${disposals}`).join()).toBe(
      all.map((item) => (reached.has(item) ? 'true 0' : 'false 1')).join(),
    );
  }
});

test('a chain of any depth is released, holder first', () => {
  const order = [];
  let head = new Referent();
  for (let i = 0; i < 100_000; i++) {
    const next = new Referent();
    next.onDispose(() => order.push(i));
    next.manage(head).release();
    head = next;
  }
  head.release();
  expect([order.length, order[0], order.at(-1)]).toEqual([100_000, 99_999, 0]);
});

test('every disposer runs, latest first, even when some throw', () => {
  const log = [];
  const [outer, inner] = [new Referent(), new Referent()];
  outer.manage(inner).release();
  for (const [referent, name] of [
    [inner, 'c'],
    [outer, 'b'],
    [outer, 'a'],
  ]) {
    referent.onDispose(() => {
      log.push(name);
      throw new Error(name);
    });
  }
  expect(() => outer.release()).toThrow(
    expect.objectContaining({ code: 'DISPOSE_FAILED', errors: ['a', 'b', 'c'].map((name) => new Error(name)) }),
  );
  expect([log, inner.isAlive]).toEqual([['a', 'b', 'c'], false]);
});

test('a released referent refuses all use, and none manages itself', () => {
  const [dead, live] = [new Referent(), new Referent()];
  dead.release();
  const uses = [() => dead.retain(), () => dead.release(), () => dead.manage(live), () => live.manage(dead)];
  for (const use of [...uses, () => dead.onDispose(() => {})]) {
    expect(use).toThrow(expect.objectContaining({ code: 'RELEASED' }));
  }
  expect(() => live.manage(live)).toThrow(expect.objectContaining({ code: 'CYCLE' }));
  scope(() => void Scope.peek().own(live));
  expect(live.isAlive).toBe(false);
});

test('aliveCount follows referents, those released through a manager too', () => {
  const before = Referent.aliveCount;
  const [owner, part] = [new Referent(), new Referent()];
  owner.manage(part).release();
  expect(Referent.aliveCount).toBe(before + 2);
  owner.release();
  expect(Referent.aliveCount).toBe(before);
});
