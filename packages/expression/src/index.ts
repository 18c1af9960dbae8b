export { type BoundData, Expr, expr, type ExprData } from './expr.js';
export {
  type CompiledFormula,
  compileFilter,
  compileFormula,
  type Filter,
  type Formula,
  type FormulaValue,
  type TypedFormula,
} from './formula.js';
export { FormulaError } from './syntax/spot.js';
export type { Match } from './term.js';
