// Writes the module.
import { dirname } from 'node:path'
import { isObject, memoized, pushTo } from '../../../definitions/data.js'
import type { Declared } from '../../../dialect/declared.js'
import { specifierFrom } from '../convert.js'
import { keyPrinter } from '../keys.js'
import type { Exported } from './exports.js'
import type { Ending } from './imports.js'
import { byText, namer } from './syntax.js'

/** The first line of the module. */
export const HEADER = '// Written by `beanfold classes`. Do not edit.'

const WIDTH = 120
const IDENTIFIER = /^[$_\p{ID_Start}][$\p{ID_Continue}]*$/u
/** What an export may be called, but an import may not. */
const TAKEN =
  `classes Declared ObjectType Infinity arguments await break case catch class const continue debugger default
  delete do else enum eval export exports extends false finally for function if implements import in instanceof interface
  let new null package private protected public require return static super switch this throw true try typeof var void
  while with yield`.split(/\s+/)

const quoted = (text: string): string =>
  `'${JSON.stringify(text).slice(1, -1).replaceAll('\\"', '"').replaceAll("'", "\\'")}'`

const printKey = keyPrinter(IDENTIFIER, quoted)

/** Items between brackets: on one line if they fit into `room`, and else one a line. */
const bracketed = (open: string, items: ReadonlyArray<string>, close: string, room: number): string => {
  const gap = open === '{' && items.length ? ' ' : ''
  const line = `${open}${gap}${items.join(', ')}${gap}${close}`
  if (line.length <= room && !line.includes('\n')) return line
  return `${open}\n${items.map((item) => `  ${item.replaceAll('\n', '\n  ')},\n`).join('')}${close}`
}

/** The types with fields or ancestors that stand in more than one place. */
const sharedIn = (roots: Iterable<Declared>): Set<object> => {
  const seen = new Set<unknown>(roots)
  const shared = new Set<object>()
  for (const holder of seen)
    for (const value of Object.values(holder as object).filter(isObject)) {
      if (seen.has(value) && ('fields' in value || 'is' in value)) shared.add(value)
      seen.add(value)
    }
  return shared
}

const specifierOf = (path: string, target: string, ending: Ending): string => {
  const specifier = specifierFrom(dirname(target), path)
  if (ending === 'ts') return specifier
  const isBare = ending === 'none' && !target.endsWith('.mts')
  return (isBare ? specifier.replace(/\.tsx?$/, '') : specifier).replace(/\.([cm]?)tsx?$/, '.$1js')
}

/** The text of a module at `target` that exports these entries as `classes`. */
export const moduleOf = (
  entries: ReadonlyArray<readonly [key: string, Exported]>,
  described: ReadonlyMap<Exported, Declared>,
  target: string,
  ending: Ending,
): string => {
  const unique = namer('_', TAKEN)
  const variable = (name: string): string => unique(IDENTIFIER.test(name) ? name : `_${name.replace(/\W+/g, '_')}`)
  const locals = new Map([...described.keys()].map((each) => [each, variable(each.name)]))
  const shared = sharedIn(described.values())
  const constants: string[] = []

  const constant = (name: string, type: string, value: object): string => {
    const start = `const ${name}: ${type} = `
    constants.push(start + literal(value, 0, start.length))
    return name
  }
  const sharedName = memoized((type: { readonly name?: string }): string => {
    const stem = type.name?.replace(/[^$\p{ID_Continue}]/gu, '') ?? 'object'
    return constant(variable(`${stem}${'is' in type ? 'Instance' : 'Type'}`), 'ObjectType', type)
  })
  const expression = (value: unknown, depth: number, used: number): string => {
    if (!isObject(value)) return typeof value === 'string' ? quoted(value) : `${value}`
    return shared.has(value) ? sharedName(value) : literal(value, depth, used)
  }
  const literal = (value: object, depth: number, used: number): string => {
    const room = WIDTH - 2 * depth - used - 1
    if (Array.isArray(value))
      return bracketed(
        '[',
        value.map((item) => expression(item, depth + 1, 0)),
        ']',
        room,
      )
    const fields = Object.entries(value).map(
      ([key, item]) => `${printKey(key)}: ${expression(item, depth + 1, key.length + 2)}`,
    )
    return bracketed('{', fields, '}', room)
  }

  const imports = new Map<string, string[]>()
  const values = new Map<Exported, string>()
  for (const [each, local] of locals) {
    const name = IDENTIFIER.test(each.exportedAs) ? each.exportedAs : quoted(each.exportedAs)
    pushTo(imports, specifierOf(each.path, target, ending), name === local ? name : `${name} as ${local}`)
    const declared = constant(variable(`${local}Declared`), 'Declared', described.get(each) as Declared)
    // The compiler takes a class for a `Class` only if anyone may construct it.
    const code = each.hidesConstructor
      ? `${local} as typeof ${local} & (new (...args: never) => typeof ${local}.prototype)`
      : local
    values.set(each, `{ class: ${code}, declared: ${declared} }`)
  }
  const importLines = [...imports]
    .sort(byText(([specifier]) => specifier))
    .map(
      ([specifier, names]) =>
        `import ${bracketed('{', names, '}', WIDTH - specifier.length - 15)} from ${quoted(specifier)}`,
    )
  const paragraphs = [
    [HEADER, "import type { Declared } from 'beanfold'", ...importLines].join('\n'),
    ...(shared.size ? ["type ObjectType = NonNullable<Declared['instance']>"] : []),
    ...constants,
    `export const classes = ${bracketed(
      '{',
      entries.map(([key, each]) => `${printKey(key)}: ${values.get(each)}`),
      '}',
      0,
    )}`,
  ]
  return `${paragraphs.join('\n\n')}\n`
}
