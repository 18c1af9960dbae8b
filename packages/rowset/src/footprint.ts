/** What `bytesUsed` counts for an object or a plain array, apart from its items. */
export const OBJECT_BYTES = 48;
/** What it counts for a typed array and its buffer, apart from the items. */
export const TYPED_ARRAY_BYTES = 200;
