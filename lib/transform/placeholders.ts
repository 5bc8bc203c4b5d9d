import { BUILT_IN, decodeText, mismatch } from '../definitions/conversion.js'
import { broken, definitionsOf, malformed, textOf } from '../definitions/data.js'
import { FLAG, optionFaults, type Rule, rule } from '../definitions/options.js'
import type {
  Definitions,
  Injection,
  NamedSource,
  Placeholder,
  PlaceholderOptions,
  Ref,
  Source,
  Text,
} from '../definitions/records.js'
import { mapDefinitions, needOf, patch, rewrite } from '../definitions/walk.js'
import type { BeanError } from '../errors/errors.js'
import { type Expander, type Expansion, expander } from './expand.js'
import { asNamed, sourceFaults } from './sources.js'
import { fromStep, halt, type Step, type TypedTransformer } from './transformer.js'

type Finish = Pick<Text, 'trim' | 'nullText'>

const brokenText = ({ at }: Pick<Text, 'at'>, errors: ReadonlyArray<BeanError>): Injection => ({
  _tag: 'Broken',
  errors,
  wasText: true,
  ...(at && { at }),
})

const filledText = (from: Omit<Text, 'parts'>, { parts, settings, errors }: Expansion): Injection => {
  if (errors.size) return brokenText(from, [...errors])
  return { ...from, parts, filled: true, ...(settings.size && { settings: [...(from.settings ?? []), ...settings] }) }
}

/** Fills one text or placeholder. With `defer`, a placeholder that no source has is left for a later pass. */
export const fillOne = (injection: Text | Placeholder, using: Expander, defer?: boolean): Injection => {
  if (injection._tag === 'Text') return filledText(injection, using.expand(injection.parts))
  const { key, default: fallback, ...rest } = injection
  const text = { ...rest, _tag: 'Text' } as const
  const found = using.lookUp(key)
  if (found) return filledText(text, found)
  if (defer) return injection
  if (!fallback) return brokenText(rest, [using.unresolved(key)])
  if (fallback._tag !== 'Text') return { ...fallback, defaultOf: key } as Injection
  const expansion = using.expand(fallback.parts)
  return filledText({ ...text, settings: [{ key, value: textOf(expansion), source: 'default' }] }, expansion)
}

/** Finds text of the wrong type now, where the converter is already known. */
const checked = (text: Injection): Injection => {
  if (text._tag !== 'Text' || !text.as || text.nullText !== undefined) return text
  if ((typeof text.as === 'string' && !BUILT_IN.includes(text.as)) || decodeText(text.as, textOf(text))) return text
  return brokenText(text, [mismatch(text.as, text)])
}

const fillStep =
  (sources: ReadonlyArray<NamedSource>, options: PlaceholderOptions, finish?: Finish): Step =>
  (definitions) => {
    const using = expander(sources, options)
    const written = new Map(definitions.filled)
    let ids: ReadonlySet<string> | undefined
    let errors: BeanError[] = []

    /** Names of beans, classes, scopes and methods may hold placeholders too, unless a bean really has that id. */
    const name = <T>(given: T): T => {
      if (typeof given !== 'string' || !given.includes(using.prefix)) return given
      const expansion = using.expand([given])
      for (const error of expansion.errors) errors.push(error)
      if (expansion.errors.size) return given
      written.set(textOf(expansion), given)
      return textOf(expansion) as T
    }
    const target = (given: Ref['target']): Ref['target'] => {
      if (typeof given !== 'string' || !given.includes(using.prefix)) return given
      ids ??= new Set(definitions.entries.flatMap((entry) => ('bean' in entry && !entry.fillId ? entry.id : [])))
      return ids.has(given) ? given : name(given)
    }
    const withNames = (injection: Injection): Injection => {
      if (injection._tag === 'Ref' || injection._tag === 'IdRef')
        return patch(injection as Ref, { target: target(injection.target) })
      if (injection._tag !== 'Bean') return injection
      const { factory } = injection
      return patch(injection, {
        class: name(injection.class),
        factory: typeof factory === 'object' ? (withNames(factory) as Ref) : name(factory),
        method: name(injection.method),
        parent: name(injection.parent),
        scope: name(injection.scope),
      })
    }
    const orBroken = (injection: Injection): Injection => {
      if (!errors.length) return injection
      const failed = { ...broken(), errors, ...(injection.at && { at: injection.at }) }
      errors = []
      return failed
    }
    const fill = (injection: Injection): Injection => {
      if (injection._tag !== 'Text' && injection._tag !== 'Placeholder') return orBroken(withNames(injection))
      const filled = fillOne(injection, using, options.ignoreUnresolvable)
      if (filled._tag !== 'Text') return filled
      // A text that another pass may still change is converted by `plan`.
      const isFinal = !options.ignoreUnresolvable && filled.settings !== (injection as Text).settings
      return isFinal ? checked({ ...filled, ...finish }) : { ...filled, ...finish }
    }

    const filled: Definitions = mapDefinitions(definitions, (entry) => {
      const bean = rewrite(entry.bean, needOf(entry), fill)
      return patch(entry, { id: entry.fillId ? name(entry.id) : entry.id, bean: orBroken(bean) })
    })
    return definitionsOf(filled.entries, { ...filled, filled: [...written] })
  }

const isMark = (mark: unknown): boolean => typeof mark === 'string' && mark !== ''
const MARK: Rule = rule('text that is not empty', isMark)
const RULES: Readonly<Record<keyof PlaceholderOptions, Rule>> = {
  prefix: MARK,
  suffix: MARK,
  separator: rule(MARK.name, (mark) => mark === null || isMark(mark)),
  escape: MARK,
  ignoreUnresolvable: FLAG,
}

/** Like `fillStep`, for sources and options that nothing has validated. */
export const guardedFill = (sources: ReadonlyArray<Source>, options: PlaceholderOptions, finish?: Finish): Step => {
  return (definitions) => {
    const named = Array.isArray(sources)
      ? sources.map((each, index) => asNamed(each, `source ${index + 1}`))
      : undefined
    const faults = [
      ...(named?.flatMap(sourceFaults) ?? [malformed('an array of sources', sources)]),
      ...optionFaults(options, RULES),
    ]
    return named && !faults.length ? fillStep(named, options, finish)(definitions) : halt(definitions, faults)
  }
}

/** A transformer that fills placeholders from `sources`; the first source that has a key wins. */
export const fillPlaceholders = (sources: ReadonlyArray<Source>, options: PlaceholderOptions = {}): TypedTransformer =>
  fromStep(guardedFill(sources, options))
