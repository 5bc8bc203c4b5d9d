import type { Codec, Definitions } from '../definitions/records.js'

/** Settles what the transformers left open of settings. */
export const finishSettings = (
  definitions: Definitions,
  _converters: Readonly<Record<string, Codec>> | undefined,
): Definitions => definitions
