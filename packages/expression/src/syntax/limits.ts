/** Characters, those of nested `expr`s included. */
export const MAX_FORMULA_LENGTH = 100_000;
/** Brackets, calls and `expr`s inside one another. */
export const MAX_FORMULA_NESTING = 200;
/** Operators that each take the result of the one before, as in `A + B + C`. Evaluation recurses this deep. */
export const MAX_FORMULA_DEPTH = 1000;
