import type { Broken, NamedSource, Text } from './records.js'

/** What one source has below a prefix. */
export interface Layer {
  /** The source, with only those keys. */
  readonly source: NamedSource
  /** The value of each key, with its placeholders filled. */
  readonly texts: Readonly<Record<string, Text | Broken>>
}

/** The settings below a prefix, as far as they have been collected. Only its schema can tell which of them count. */
export interface Section {
  /** The first that has a key wins. */
  readonly layers?: ReadonlyArray<Layer>
}
