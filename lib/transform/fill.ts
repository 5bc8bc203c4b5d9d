// One pass of filling: the conditions, texts, names and sections of each definition that has any left.
import { BUILT_IN, conversionOf } from '../definitions/conversion.js'
import { broken, textOf } from '../definitions/data.js'
import type {
  Definitions,
  Entry,
  Injection,
  NamedSource,
  Placeholder,
  PlaceholderOptions,
  Ref,
  Text,
} from '../definitions/records.js'
import type { Schema } from '../definitions/schema.js'
import { needOf, patch, rewrite } from '../definitions/walk.js'
import { type BeanError, blame, invalid, type Need } from '../errors/errors.js'
import { quote } from '../errors/report.js'
import { decide } from './conditions.js'
import { type Expansion, expander } from './expand.js'
import { type Noted, type Notes, notesOf, withNotes } from './notes.js'
import { holdsAny } from './pending.js'
import { decodeSection, layerMaker } from './sections.js'
import { keysIn, slipFinder, unsetCondition } from './slips.js'
import { brokenText, checked, filledText, fillOne } from './texts.js'

export type Finish = Pick<Text, 'trim' | 'nullText'>

export interface Pass {
  readonly sources: ReadonlyArray<NamedSource>
  readonly options: PlaceholderOptions
  readonly finish?: Finish | undefined
  /** Given to the pass that comes after all transformers. It has no sources, and settles what is still open. */
  readonly last?: { readonly converters: Readonly<Record<string, Schema>> | undefined }
}

export interface Filler {
  readonly fill: (definition: Noted) => Entry
  /** What the pass has come upon so far: entries to add, names that came from settings, and the keys read. */
  readonly added: ReadonlyArray<Entry>
  readonly written: ReadonlyMap<string, string>
  readonly read: () => string[]
}

export const isSection = (injection: Injection): boolean => injection._tag === 'Placeholder' && !!injection.section

export const filler = (definitions: Definitions, { sources, options, finish, last }: Pass): Filler => {
  const using = expander(sources, options)
  const defers = !!options.ignoreUnresolvable
  const added: Entry[] = []
  const written = new Map<string, string>()
  const read: Array<ReadonlyArray<string>> = []
  const nearKeys = slipFinder(
    () => sources.flatMap(keysIn),
    ({ key }) => key,
  )
  const refill = (text: Text) => filledText({ ...text, ...finish }, using.expand(text.parts))
  const layerMakers = sources.map((source) => layerMaker(source, refill))
  let ids: ReadonlySet<string> | undefined

  const isOpen = (name: unknown): name is string => typeof name === 'string' && name.includes(using.prefix)
  const hasWork = (each: Injection): boolean => {
    if (each._tag === 'Text') return !each.filled || !!finish || each.parts.some(isOpen)
    if (each._tag === 'Ref' || each._tag === 'IdRef') return isOpen(each.target)
    if (each._tag !== 'Bean') return each._tag === 'Placeholder'
    return (
      isOpen(each.class) || isOpen(each.factory) || isOpen(each.method) || isOpen(each.parent) || isOpen(each.scope)
    )
  }

  /** With `ignoreUnresolvable`, what this pass has no key for is no work either. */
  const hasWorkNow = (each: Injection): boolean => {
    if (each._tag === 'Placeholder') return !!each.section || !!using.lookUp(each.key)
    if (each._tag !== 'Text' || !each.filled || finish) return hasWork(each)
    return each.parts.some((part) => typeof part === 'string' && !using.lacks(part))
  }

  /** Counts the keys in a branch that is not taken as read. */
  const skim = ({ bean, keyPrefix = '' }: Noted): void =>
    void holdsAny(bean, (each) => {
      if (each._tag === 'Placeholder') read.push([keyPrefix + each.key + (each.section ? '.' : '')])
      else if (each._tag === 'Text' && each.parts.some(isOpen)) using.expand(each.parts, keyPrefix)
      return false
    })

  /** The definition with what is left of its condition, or the entry that says why it is gone. */
  const conditioned = (definition: Noted, notes: Notes): Entry => {
    const { when, reason, ...rest } = definition
    const { id, at, profiles, ifNeeded, keyPrefix = '' } = definition
    const { met, unmet, open, errors, warnings } = decide(definition, using)
    const keys = open.map(([key]) => keyPrefix + key)
    for (const key of keys) notes.near.push(...nearKeys(key).map((near) => [key, unsetCondition(key, near)] as const))
    if (!unmet.length && (defers || !keys.length)) {
      notes.warnings.push(...warnings)
      const reasons = reason ? [reason, ...met] : met
      return {
        ...rest,
        ...(keys.length && { when: Object.fromEntries(open) }),
        ...(reasons.length && { reason: reasons.join(', and ') }),
      }
    }
    skim(definition)
    const need: Need = { id, via: '', at }
    const slips = notes.near.flatMap(([key, warning]) => (!defers && keys.includes(key) ? blame(warning, need) : []))
    const place = { ...(profiles && { profiles }), ...(at && { at }) }
    if (errors.length && !ifNeeded)
      added.push({ _tag: 'Faults', errors: errors.map((error) => blame(error, need)), ...place })
    if (warnings.length + slips.length && !ifNeeded)
      added.push({ _tag: 'Warnings', warnings: [...warnings, ...slips], ...place })
    const unset = defers ? [] : keys.map((key) => `the setting ${quote(key)} is not set`)
    return { _tag: 'Absent', name: id, reason: [...unmet, ...unset].join(', and '), ...place }
  }

  const filledSection = (given: Placeholder, key: string, notes: Notes): Injection => {
    const earlier = (given.section?.layers ?? []).map(({ source, texts }) => {
      const again = Object.entries(texts).map(([name, text]) => [
        name,
        text._tag === 'Text' && !last ? refill(text) : text,
      ])
      return { source, texts: Object.fromEntries(again) }
    })
    const section = { layers: [...earlier, ...layerMakers.map((layerOf) => layerOf(key))] }
    if (defers || (typeof given.as === 'string' && !last)) return { ...given, section }
    const schema = conversionOf(given.as ?? 'string', last?.converters)
    if (schema._tag === 'Left') return brokenText(given, [schema.left])
    if (typeof schema.right === 'string') {
      const hint = `Name a schema in the option converters; ${BUILT_IN[1]} and its like convert a single placeholder.`
      return brokenText(given, [invalid(`the section ${quote(key)} needs a schema`, { hint })])
    }
    const { unresolved } = last
      ? expander(
          section.layers.map(({ source }) => source),
          {},
        )
      : using
    const decoded = decodeSection({ ...given, key, section }, schema.right, unresolved)
    read.push(decoded.read)
    notes.unset.push(...decoded.unset)
    notes.warnings.push(...decoded.warnings)
    return decoded.injection
  }

  const filledBean = (definition: Noted, notes: Notes): Noted => {
    const { keyPrefix = '' } = definition
    // A placeholder that an earlier pass left in a text or a name already has the prefix.
    const textPrefix = notes.prefixed.includes(using.prefix) ? '' : keyPrefix
    if (textPrefix) notes.prefixed.push(using.prefix)
    let errors: BeanError[] = []

    const noted = <T extends Expansion | undefined>(expansion: T, need: Need): T => {
      for (const { key, source } of expansion?.settings ?? []) if (source === 'default') notes.unset.push(key)
      for (const warning of expansion?.warnings ?? [])
        notes.warnings.push(warning.at ? warning : { ...warning, at: need.at })
      return expansion
    }
    /** Names of beans, classes, scopes and methods may hold placeholders too, unless a bean really has that id. */
    const name = <T>(given: T, need: Need): T => {
      if (!isOpen(given)) return given
      const expansion = noted(using.expand([given], textPrefix), need)
      for (const error of expansion.errors) errors.push(error)
      if (expansion.errors.size) return given
      written.set(textOf(expansion), given)
      return textOf(expansion) as T
    }
    const withNames = (injection: Injection, need: Need): Injection => {
      if (injection._tag === 'Ref' || injection._tag === 'IdRef') {
        if (!isOpen(injection.target)) return injection
        ids ??= new Set(definitions.entries.flatMap((entry) => ('bean' in entry && !entry.fillId ? entry.id : [])))
        return ids.has(injection.target) ? injection : patch(injection as Ref, { target: name(injection.target, need) })
      }
      if (injection._tag !== 'Bean') return injection
      const { factory } = injection
      const inner = typeof factory === 'object' && factory._tag === 'Bean' ? rewrite(factory, need, visit) : factory
      if (typeof inner === 'object' && inner._tag === 'Broken') return inner
      return patch(injection, {
        class: name(injection.class, need),
        factory: (typeof inner === 'object' && inner._tag === 'Ref'
          ? withNames(inner, need)
          : name(inner, need)) as Ref,
        method: name(injection.method, need),
        parent: name(injection.parent, need),
        scope: name(injection.scope, need),
      })
    }
    const orBroken = (injection: Injection): Injection => {
      if (!errors.length) return injection
      const failed = { ...broken(), errors, ...(injection.at && { at: injection.at }) }
      errors = []
      return failed
    }
    const filledOne = (given: Text | Placeholder, need: Need): Injection => {
      const isText = given._tag === 'Text'
      const prefix = !isText ? keyPrefix : given.override ? '' : textPrefix
      const full = isText ? given : { ...given, key: keyPrefix + given.key }
      const filled = fillOne(
        full,
        {
          expand: (parts) => noted(using.expand(parts, prefix), need),
          lookUp: (key) => noted(using.lookUp(key), need),
          unresolved: using.unresolved,
        },
        defers,
      )
      if (filled._tag === 'Placeholder') return given
      if (full._tag === 'Placeholder' && !using.lookUp(full.key)) notes.unset.push(full.key)
      if (filled._tag !== 'Text') return filled
      const usedAny = filled.settings !== (given as Text).settings
      if (isText && given.filled && !usedAny && !finish && textOf(filled) === textOf(given)) return given
      // A text that another pass may still change is converted by `plan`.
      return usedAny && !defers ? checked({ ...filled, ...finish }) : { ...filled, ...finish }
    }
    const visit = (injection: Injection, need: Need): Injection => {
      if (isSection(injection))
        return filledSection(injection as Placeholder, keyPrefix + (injection as Placeholder).key, notes)
      if (injection._tag !== 'Text' && injection._tag !== 'Placeholder')
        return last ? injection : orBroken(withNames(injection, need))
      const isLeft = last ? !keyPrefix || (injection._tag === 'Text' && injection.filled) : !hasWork(injection)
      return isLeft ? injection : filledOne(injection, need)
    }

    const need = needOf(definition)
    const bean = rewrite(definition.bean, need, visit)
    return patch(definition, {
      id: definition.fillId && !last ? name(definition.id, need) : definition.id,
      bean: orBroken(bean),
    })
  }

  const fill = (definition: Noted): Entry => {
    const needsWork =
      (definition.fillId && isOpen(definition.id)) ||
      holdsAny(definition.bean, defers && !definition.keyPrefix ? hasWorkNow : hasWork)
    if (!needsWork && !definition.when) return definition
    const notes = notesOf(definition)
    const kept = definition.when ? conditioned(definition, notes) : definition
    if (kept._tag !== 'Definition') return kept
    const filled = needsWork ? filledBean(kept, notes) : kept
    return filled === definition && !definition.keyPrefix ? definition : withNotes(filled, notes)
  }

  return { fill, added, written, read: () => [...using.found(), ...read.flat()] }
}
