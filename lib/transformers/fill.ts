// One pass of filling: the conditions, texts, names and sections of each definition that has any left.

import { broken, textOf } from '../definitions/checked.js'
import type { Definitions, Entry, Injection, Placeholder, Ref, Text } from '../definitions/records.js'
import { needOf, patch, rewrite } from '../definitions/walk.js'
import type { BeanError, Need } from '../errors/errors.js'
import { type Expansion, expander } from '../settings/expand.js'
import { sectionPrefix } from '../settings/keys.js'
import { checked, fillOne } from '../settings/texts.js'
import { containerOf, sectionFiller } from './collect.js'
import { conditionDecider } from './conditions.js'
import { type Noted, type Notes, notesOf, type Pass, withNotes } from './notes.js'
import { holdsAny } from './pending.js'

export interface Filler {
  readonly fill: (definition: Noted) => Entry
  /** What the pass has found so far: entries to add, names that came from settings, and the keys read. */
  readonly added: ReadonlyArray<Entry>
  readonly written: ReadonlyMap<string, string>
  readonly read: () => string[]
}

export const filler = (definitions: Definitions, { sources, options, finish, last }: Pass): Filler => {
  const using = expander(sources, options)
  const defers = !!options.ignoreUnresolvable
  const added: Entry[] = []
  const written = new Map<string, string>()
  const read: Array<ReadonlyArray<string>> = []
  const conditioned = conditionDecider(sources, using, defers)
  const filledSection = sectionFiller({ sources, options, finish, last }, using)
  let ids: ReadonlySet<string> | undefined

  const hasPlaceholder = (name: unknown): name is string => typeof name === 'string' && name.includes(using.prefix)
  const hasWork = (each: Injection): boolean => {
    if (each._tag === 'Text') return !each.filled || !!finish || each.parts.some(hasPlaceholder)
    if (each._tag === 'Ref' || each._tag === 'IdRef') return hasPlaceholder(each.target)
    if (each._tag !== 'Bean') return each._tag === 'Placeholder'
    return (
      hasPlaceholder(each.class) ||
      hasPlaceholder(each.factory) ||
      hasPlaceholder(each.method) ||
      hasPlaceholder(each.parent) ||
      hasPlaceholder(each.scope)
    )
  }

  /** Like `hasWork`, for a pass with `ignoreUnresolvable`: a placeholder whose key the pass lacks is skipped. */
  const hasWorkNow = (each: Injection): boolean => {
    if (each._tag === 'Placeholder') return !!each.section || !!containerOf(each.as) || !!using.lookUp(each.key)
    if (each._tag !== 'Text' || !each.filled || finish) return hasWork(each)
    return each.parts.some((part) => typeof part === 'string' && !using.lacks(part))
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
      if (!hasPlaceholder(given)) return given
      const expansion = noted(using.expand([given], textPrefix), need)
      for (const error of expansion.errors) errors.push(error)
      if (expansion.errors.size) return given
      written.set(textOf(expansion), given)
      return textOf(expansion) as T
    }
    const withNames = (injection: Injection, need: Need): Injection => {
      if (injection._tag === 'Ref' || injection._tag === 'IdRef') {
        if (!hasPlaceholder(injection.target)) return injection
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
      const decoded =
        injection._tag === 'Placeholder' && filledSection(injection, sectionPrefix(keyPrefix, injection.key))
      if (decoded) {
        read.push(decoded.read)
        for (const key of decoded.unset) notes.unset.push(key)
        for (const warning of decoded.warnings) notes.warnings.push(warning)
        return decoded.injection
      }
      if (injection._tag !== 'Text' && injection._tag !== 'Placeholder')
        return last ? injection : orBroken(withNames(injection, need))
      const isLeftAlone = last ? !keyPrefix || (injection._tag === 'Text' && injection.filled) : !hasWork(injection)
      return isLeftAlone ? injection : filledOne(injection, need)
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
      (definition.fillId && hasPlaceholder(definition.id)) ||
      holdsAny(definition.bean, defers && !definition.keyPrefix ? hasWorkNow : hasWork)
    if (!needsWork && !definition.when) return definition
    const notes = notesOf(definition)
    const decided = definition.when && conditioned(definition, notes)
    const kept = decided?.entry ?? definition
    if (decided) {
      added.push(...decided.added)
      read.push(decided.read)
    }
    if (kept._tag !== 'Definition') return kept
    const filled = needsWork ? filledBean(kept, notes) : kept
    return filled === definition && !definition.keyPrefix ? definition : withNotes(filled, notes)
  }

  return { fill, added, written, read: () => [...using.found(), ...read.flat()] }
}
