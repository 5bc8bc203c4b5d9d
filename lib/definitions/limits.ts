/** Injections inside injections, and placeholders inside placeholders or the values of settings. */
export const MAX_NESTING = 200

/** Injections in one definition, and prototypes built by one lookup. */
export const MAX_OBJECTS = 1_000_000

/** Characters in one text once its placeholders are filled. */
export const MAX_TEXT = 4_000_000

/** Characters that one transformer puts in place of placeholders, all texts together. */
export const MAX_FILLED = 64_000_000

/** Values handed to one schema, over all the readings of its texts that are tried. */
export const MAX_DECODED = 10_000_000
