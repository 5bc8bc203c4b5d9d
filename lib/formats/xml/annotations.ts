// <context:annotation-config/>, which holds for the beans of all files.
import { tagOf } from '../../definitions/data.js'
import type { Entry, Injection } from '../../definitions/records.js'
import { needOf, patch, rewrite } from '../../definitions/walk.js'

/** Travels among the entries until all files are read. It is no real entry, and never reaches the definitions. */
export const ANNOTATION_CONFIG = { _tag: 'AnnotationConfig' } as unknown as Entry

const marked = (injection: Injection): Injection =>
  injection._tag === 'Bean' && injection.callbacks && injection.fromFile ? { ...injection, decorated: true } : injection

/** If any file asked for it, marks Spring's beans so that their `@autowired` members are injected. */
export const withAnnotationConfig = (given: ReadonlyArray<Entry>): ReadonlyArray<Entry> => {
  const entries = given.filter((entry) => tagOf(entry) !== ANNOTATION_CONFIG._tag)
  if (entries.length === given.length) return given
  return entries.map((entry) =>
    entry._tag === 'Definition' ? patch(entry, { bean: rewrite(entry.bean, needOf(entry), marked) }) : entry,
  )
}
