/** A key of two sets is in the left one alone, the right one alone, or both. */
export const LEFT = 1;
export const RIGHT = 2;
export const BOTH = 4;

/** An operation on two sets: a bit for each of the three kinds of key that it keeps. */
export type Operation = number;

export const UNION: Operation = LEFT | RIGHT | BOTH;
export const INTERSECTION: Operation = BOTH;
export const DIFFERENCE: Operation = LEFT;
export const SYMMETRIC_DIFFERENCE: Operation = LEFT | RIGHT;
