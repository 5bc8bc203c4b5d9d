import { invalid } from '../errors/errors.js'
import type { IfGeneric } from '../typing/checking.js'
import type { Unless } from '../typing/messages.js'
import type { Replaced, ReplacementFaults } from '../typing/replaced.js'
import { broken } from './checked.js'
import { NONE, pushTo } from './data.js'
import { type Beans, entriesFor, entriesOf, withEntries } from './define.js'
import { unknownIds } from './only.js'
import type { Definition, Definitions, Entry, Injection } from './records.js'
import { patch, renamedIn } from './walk.js'

/** Renames a definition's mentions of its own id to `id`. Without such a mention, gives the very same bean. */
const redirected = (definition: Definition, id: string): Injection =>
  renamedIn(definition, (name) => (name === definition.id ? id : name))

/** Gives `definition` the place and visibility of `old`, so that references to `old` find it. */
const inPlaceOf = (old: Definition, definition: Definition): Definition => {
  const { within, standsIn = within, privateTo, ifNeeded, replaces = old.bean } = old
  return {
    ...definition,
    replaces,
    ...(standsIn && { standsIn }),
    ...(privateTo && { privateTo }),
    ...(ifNeeded && { ifNeeded }),
  }
}

const isConditional = ({ profiles, when }: Definition): boolean => !!profiles?.length || !!when

/** Copies `definition` under the conditions of `olds`, so that a copy exists whenever an old definition would. */
const alongside = (olds: ReadonlyArray<Definition>, definition: Definition): Definition[] => {
  const always = olds.filter((old) => !isConditional(old))
  const certain = always.findLast((old) => !old.fallback) ?? always[0]
  return (certain ? [certain] : olds).map((old) => {
    const { profiles, when, keyPrefix = '', fallback } = old
    const keys = when && Object.entries(when).map(([key, value]) => [keyPrefix + key, value])
    return {
      ...inPlaceOf(old, definition),
      ...(profiles && { profiles }),
      ...(keys && { when: Object.fromEntries(keys) }),
      ...(fallback && { fallback }),
    }
  })
}

/** Moves `olds` to the private `id`, which only the wrapper can reach, and puts the wrapper in their place. */
const wrapped = (olds: readonly [Definition, ...Definition[]], wrapper: Definition, id: string): Definition[] => {
  if (olds.some(({ bean }) => bean._tag === 'Supplied'))
    return [{ ...wrapper, bean: broken(invalid('a supplied value cannot be wrapped', { hint: SUPPLIED_HINT })) }]
  const privateTo = `${id}/`
  const hidden = olds.map((old) => {
    const bean = old.bean._tag === 'Bean' ? patch(old.bean, { role: undefined }) : old.bean
    return { ...old, id, bean, privateTo, ifNeeded: true }
  })
  const outer = { ...wrapper, within: [privateTo] }
  if (!isConditional(wrapper)) return [...hidden, ...alongside(olds, outer)]
  // Where the wrapper's own condition does not hold, the id still means the old bean.
  const bare: Definition = { _tag: 'Definition', id: wrapper.id, bean: { _tag: 'Ref', target: id }, fallback: true }
  return [...hidden, inPlaceOf(olds[0], outer), ...alongside(olds, { ...bare, within: outer.within })]
}

/** The id that a bean had before `replace` put a wrapper around it, if it did. */
export const idBeforeWrapping = (id: string): string | undefined => /^(.*?)(@\d+)+$/.exec(id)?.[1]

const SUPPLIED_HINT = 'Give the wrapper an id of its own.'

const replaced = (entries: ReadonlyArray<Entry>, given: ReadonlyArray<Entry>): Entry[] => {
  const byId = new Map<string, Definition[]>()
  for (const entry of entries) if (entry._tag === 'Definition') pushTo(byId, entry.id, entry)
  const swaps = new Map(given.flatMap((entry) => (entry._tag === 'Definition' ? [[entry.id, entry] as const] : [])))
  const emptied = new Set(given.flatMap((entry) => (entry._tag === 'Requirement' ? entry.name : [])))

  const swapped = (swap: Definition, olds: readonly [Definition, ...Definition[]]): Definition[] => {
    let layer = 1
    while (byId.has(`${swap.id}@${layer}`)) layer++
    const id = `${swap.id}@${layer}`
    const bean = redirected(swap, id)
    return bean === swap.bean ? [inPlaceOf(olds[0], swap)] : wrapped(olds, { ...swap, bean }, id)
  }
  const kept = entries.flatMap((entry): ReadonlyArray<Entry> => {
    if (entry._tag !== 'Definition') return [entry]
    const swap = swaps.get(entry.id)
    if (!swap) return emptied.has(entry.id) ? NONE : [entry]
    const olds = byId.get(entry.id) as [Definition]
    return entry === olds[0] ? swapped(swap, olds) : NONE
  })
  const added = given.flatMap((entry): ReadonlyArray<Entry> => {
    if (entry._tag !== 'Definition') return [entry]
    if (byId.has(entry.id)) return NONE
    const { id } = entry
    const unknown = unknownIds(entries, [id], () => ({ neededBy: [{ id, via: 'replace' }] }))
    if (unknown.length) return unknown
    if (redirected(entry, `${id}@1`) === entry.bean) return [entry]
    const hint = 'It is only required here, so there is nothing to wrap yet. Use replace after merge.'
    return [{ ...entry, bean: broken({ _tag: 'MissingBean', id, neededBy: [{ id, via: 'replace' }], hint }) }]
  })
  return [...kept, ...added]
}

/**
 * Swaps beans for others, in place: the way to use a fake in a test. Inside a replacement, the replaced id means the
 * old bean, so a replacement can wrap it.
 */
export const replace = <M, R extends Beans>(
  definitions: Definitions<M>,
  beans: R & (Unless<ReplacementFaults<M, R>, unknown> | IfGeneric<ReplacementFaults<M, R>>),
): Definitions<Replaced<M, R>> =>
  withEntries(definitions, replaced(entriesOf(definitions), entriesFor(beans, 'replace')))
