// The transformers that a file declares, as data.
import type { Definition, Entry, Location, NamedSource, Overrides, Placeholders } from '../definitions/records.js'
import type { BeanError } from '../errors/errors.js'
import { overrideStep } from './overrides.js'
import { guardedFill } from './placeholders.js'
import { halt, type TransformStep } from './transformer.js'

export type Configurer = Placeholders | Overrides

export const isDeclared = (entry: Entry): entry is Placeholders | Overrides =>
  entry._tag === 'Placeholders' || entry._tag === 'Overrides'

export const isLocation = (layer: Location | NamedSource): layer is Location => 'path' in layer
export const isInline = (layer: Location | NamedSource): layer is NamedSource => 'values' in layer

/** The error for a location that was named in text which never went through `loadFile`. */
export const notLoaded = (location: string, at: Entry['at']): BeanError => ({
  _tag: 'ResourceUnreadable',
  location,
  at,
  message: 'only loadFile follows the locations in a file',
})

/** The sources of an entry. The first source that has a key wins. */
export const sourcesOf = ({ sources, layers }: Placeholders | Overrides): ReadonlyArray<NamedSource> =>
  sources ?? layers.filter(isInline).reverse()

export const declaredStep =
  (entry: Placeholders | Overrides): TransformStep =>
  (definitions) => {
    const unread = entry.sources ? [] : entry.layers.filter(isLocation).filter(({ optional }) => !optional)
    const errors = unread.map(({ path, at }) => notLoaded(path, at ?? entry.at))
    if (errors.length) return halt(definitions, errors)
    const sources = sourcesOf(entry)
    if (entry._tag === 'Overrides') {
      const { options, within } = entry as Overrides & Pick<Definition, 'within'>
      return sources.reduceRight((current, source) => overrideStep(source, options, within)(current), definitions)
    }
    const { trim, nullText } = entry
    const finish =
      trim || nullText !== undefined
        ? { ...(trim && { trim }), ...(nullText !== undefined && { nullText }) }
        : undefined
    return guardedFill(sources, entry.options, finish)(definitions)
  }
