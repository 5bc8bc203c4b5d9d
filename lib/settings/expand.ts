// Turns a template into text, given sources of settings.

import { textOf } from '../definitions/checked.js'
import { own } from '../definitions/data.js'
import { MAX_FILLED, MAX_NESTING, MAX_TEXT } from '../definitions/limits.js'
import type { NamedSource, Part, PlaceholderOptions, Setting, Text, WrittenItem } from '../definitions/records.js'
import { type BeanError, exceeded } from '../errors/errors.js'
import { quote } from '../errors/report.js'
import { suggester } from '../errors/suggest.js'
import { isBlank } from './parse.js'
import { precedence } from './precedence.js'
import { hiddenVariable, shellDefault } from './slips.js'
import { bareIn, variableOf } from './sources.js'
import { keyAsMeant, markIn, plainKeys, separatorIn, syntaxOf } from './syntax.js'

export interface Expansion {
  readonly parts: Part[]
  length: number
  readonly settings: Set<Setting>
  readonly errors: Set<BeanError>
  readonly warnings: Set<BeanError>
  /** The default of a placeholder whose setting is empty. */
  ifEmpty?: Expansion | undefined
  /** How the setting was written, as long as the whole expansion is one setting. */
  written?: Text['written'] | undefined
}

export interface Expander {
  readonly prefix: string
  /** `keyPrefix` goes before each key that the parts name, but not before those in the values of settings. */
  readonly expand: (parts: ReadonlyArray<Part>, keyPrefix?: string) => Expansion
  /** The expanded value of one setting, if a source has it. */
  readonly lookUp: (key: string) => Expansion | undefined
  readonly unresolved: (key: string) => BeanError
  /** Whether a text has only plain placeholders that no source has. This is far cheaper than expanding it. */
  readonly lacks: (text: string) => boolean
  /** The keys that have been looked up and found. */
  readonly found: () => Iterable<string>
}

const TOO_LONG = /* @__PURE__ */ exceeded(MAX_TEXT, `placeholders expand to more than ${MAX_TEXT} characters`)
const TOO_MUCH = /* @__PURE__ */ exceeded(
  MAX_FILLED,
  `all placeholders together fill more than ${MAX_FILLED} characters`,
)
const TOO_DEEP = /* @__PURE__ */ exceeded(MAX_NESTING, `placeholders nest more than ${MAX_NESTING} deep`)

const empty = (): Expansion => ({ parts: [], length: 0, settings: new Set(), errors: new Set(), warnings: new Set() })

const write = (out: Expansion, part: Part): void => {
  const last = out.parts.at(-1)
  const { length } = typeof part === 'string' ? part : part.literal
  out.length += length
  if (!length) return
  out.written = undefined
  if (out.length > MAX_TEXT) out.errors.add(TOO_LONG)
  else if (typeof part === 'string' && typeof last === 'string') out.parts[out.parts.length - 1] += part
  else if (typeof part === 'object' && typeof last === 'object')
    out.parts[out.parts.length - 1] = { literal: last.literal + part.literal }
  else out.parts.push(part)
}

/** Copies the settings, errors and warnings of `from`, but not its text. */
const note = (out: Expansion, from: Expansion): void => {
  for (const setting of from.settings) out.settings.add(setting)
  for (const error of from.errors) out.errors.add(error)
  for (const warning of from.warnings) out.warnings.add(warning)
}

/** An expansion as the default of a key. */
export const defaultOf = (key: string, fallback: Expansion): Expansion => ({
  ...fallback,
  settings: new Set([{ key, value: textOf(fallback), source: 'default' }, ...fallback.settings]),
})

export const expander = (sources: ReadonlyArray<NamedSource>, options: PlaceholderOptions): Expander => {
  const syntax = syntaxOf(options)
  const { prefix, suffix, separator, escaper } = syntax
  const { ignoreUnresolvable } = options
  const suggest = suggester(() =>
    sources.flatMap(({ values, relaxed, isFile }) => (relaxed && !isFile ? [] : Object.keys(values))),
  )
  const winnerOf = precedence(sources)
  // Each setting is expanded once, so values that double at every step cost their length and no more.
  const expanded = new Map<string, Expansion | undefined>()
  const open: string[] = []
  let depth = 0
  let total = 0

  const append = (out: Expansion, from: Expansion): void => {
    note(out, from)
    if (out.errors.size) return
    out.ifEmpty ??= from.ifEmpty
    total += from.length
    const isAll = !out.length
    if (total > MAX_FILLED) out.errors.add(TOO_MUCH)
    else for (const part of from.parts) write(out, part)
    if (isAll) out.written = from.written
  }

  const readsVariables = sources.some(({ relaxed, isFile }) => relaxed && !isFile)
  const unresolved = (key: string): BeanError => {
    const variable = readsVariables && /^\w[\w.[\]-]*$/.test(key) ? variableOf(key) : key
    const hint = [
      open.length > 0 && `It stands in the value of ${quote(open.at(-1) as string)}.`,
      variable !== key && `The variable ${variable} would set it.`,
      !readsVariables &&
        sources.some(
          ({ values, positions }) => !positions && own(values, variableOf(key)) && variableOf(key) !== key,
        ) &&
        'To find a key as a variable, pass env() in place of process.env.',
      !sources.length && 'No source was given: use fillPlaceholders, or add `placeholders: {}` to the bean file.',
    ]
      .filter(Boolean)
      .join('\n')
    return { _tag: 'UnresolvedPlaceholder', key, neededBy: [], suggestion: suggest(key), ...(hint && { hint }) }
  }

  const lookUp = (key: string): Expansion | undefined => {
    if (expanded.has(key)) return expanded.get(key)
    const winner = winnerOf(key)
    if (!winner) return void expanded.set(key, undefined)
    const { setting, source } = winner
    const out = empty()
    if (open.includes(key)) {
      out.errors.add({ _tag: 'CircularPlaceholder', path: [...open.slice(open.indexOf(key)), key], neededBy: [] })
      return out
    }
    out.settings.add(setting)

    open.push(key)
    if (source.literal) write(out, { literal: setting.value })
    else scan(out, setting.value)
    const bare = bareIn(source, setting)
    if (bare !== undefined) out.written = { bare }
    else if (!source.relaxed && own(source.values, `${key}[0]`) != null && !out.errors.size)
      out.written = { items: itemsAt(key) }
    open.pop()
    const warning = hiddenVariable(winner, textOf(out), out.settings)
    if (warning) out.warnings.add(warning)
    expanded.set(key, out)
    return out
  }

  /** The items of a list that is written item by item. The joined text would not show which commas are inside items. */
  const itemsAt = (key: string): WrittenItem[] => {
    const items: WrittenItem[] = []
    for (let item = lookUp(`${key}[0]`); item; item = lookUp(`${key}[${items.length}]`))
      items.push({ text: textOf(item), ...(item.written && 'bare' in item.written && item.written) })
    return items
  }

  /** Fills the placeholder whose inside is `body`: the whole as a key, else a key and a default. */
  const fill = (out: Expansion, body: string, keyPrefix: string): void => {
    const cut = separatorIn(syntax, body)
    const written = cut < 0 ? body : body.slice(0, cut)
    const unescaped = keyAsMeant(syntax, written)
    const head = expand([unescaped], keyPrefix)
    note(out, head)
    if (head.errors.size) return
    const tail = cut < 0 ? '' : body.slice(cut)
    const whole = textOf(head) + tail
    // The separator may also have come out of a nested placeholder.
    const from = unescaped !== written ? whole.length - tail.length : 0
    const split = separator && (cut >= 0 || written !== whole) ? whole.indexOf(separator, from) : -1
    const key = keyPrefix + (split < 0 ? whole : whole.slice(0, split))
    const asWhole = lookUp(keyPrefix + whole)
    const given = separator && split >= 0 && !asWhole ? whole.slice(split + separator.length) : undefined
    const slip = separator === ':' && cut >= 0 && given !== undefined && shellDefault(written, given)
    if (slip) out.warnings.add(slip)
    const found = asWhole ?? lookUp(key)
    if (found) {
      if (given !== undefined && isBlank(textOf(found))) out.ifEmpty = defaultOf(key, expand([given], keyPrefix))
      append(out, found)
    } else if (given !== undefined) append(out, defaultOf(key, expand([given], keyPrefix)))
    else if (ignoreUnresolvable) write(out, (prefix + body).split(prefix).join(prefix + keyPrefix) + suffix)
    // A key put together from settings is named as written, to keep their values out of the error.
    else out.errors.add(unresolved(keyPrefix + written))
  }

  const scan = (out: Expansion, text: string, keyPrefix = ''): void => {
    if (depth > MAX_NESTING) {
      out.errors.add(TOO_DEEP)
      return
    }
    depth++
    let done = 0
    for (
      let start = text.indexOf(prefix);
      start >= 0 && !out.errors.has(TOO_LONG);
      start = text.indexOf(prefix, done)
    ) {
      const inside = start + prefix.length
      if (escaper && start - escaper.length >= done && text.endsWith(escaper, start)) {
        write(out, text.slice(done, start - escaper.length))
        write(out, { literal: prefix })
        done = inside
        continue
      }
      const end = markIn(syntax, text, suffix, inside)
      if (end < 0) break
      write(out, text.slice(done, start))
      fill(out, text.slice(inside, end), keyPrefix)
      done = end + suffix.length
    }
    write(out, text.slice(done))
    depth--
  }

  const expand = (parts: ReadonlyArray<Part>, keyPrefix?: string): Expansion => {
    const out = empty()
    for (const part of parts) (typeof part === 'string' ? scan : write)(out, part as string, keyPrefix)
    return out
  }

  const lacks = (text: string): boolean => plainKeys(text, options)?.every((key) => !lookUp(key)) ?? false

  return {
    prefix,
    lacks,
    expand,
    lookUp,
    unresolved,
    found: () => Array.from(expanded).flatMap(([key, expansion]) => (expansion ? key : [])),
  }
}
