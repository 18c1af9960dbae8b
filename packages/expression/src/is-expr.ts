import type { Expr } from './expr.js';

/** Every `Expr` there is. Asking this, and not the class, keeps the class out of a bundle that never makes one. */
export const exprs = /* @__PURE__ */ new WeakSet<object>();

export function isExpr(value: unknown): value is Expr {
  return exprs.has(value as object);
}
