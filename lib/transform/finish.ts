import type { Definitions } from '../definitions/records.js'
import type { Schema } from '../definitions/schema.js'

/** Settles what the transformers left open of settings. */
export const finishSettings = (
  definitions: Definitions,
  _converters: Readonly<Record<string, Schema>> | undefined,
): Definitions => definitions
