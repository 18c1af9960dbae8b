import { encodeData } from '@tickframe/wire';
import { checkLimit, type Limits } from './limits.js';

/** The arguments of `setExpanded`, or a call of `expandAll` or `collapseAll`. */
export type ExpansionStep = { node: unknown; isExpanded: boolean; descendants: boolean } | { all: boolean };

export const keyOf = (value: unknown): string => encodeData(value).join();

/** The steps that lead to a view's expansions, in order, less those that a later step repeats or undoes. */
export class ExpansionLog {
  private readonly byKey = new Map<string, ExpansionStep>();

  get steps(): ExpansionStep[] {
    return [...this.byKey.values()];
  }

  add(step: ExpansionStep, limits: Limits): void {
    const key = keyOf(step);
    if ('all' in step) this.byKey.clear();
    if (!this.byKey.delete(key)) checkLimit(limits, 'expansions', this.byKey.size + 1);
    this.byKey.set(key, step);
  }

  /** Forgets a step that was refused. */
  delete(step: ExpansionStep): void {
    this.byKey.delete(keyOf(step));
  }
}
