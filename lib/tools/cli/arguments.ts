import { type ParseArgsConfig, parseArgs } from 'node:util'
import * as E from 'fp-ts/lib/Either.js'
import { own } from '../../definitions/data.js'
import { quote } from '../../errors/report.js'
import { nearest } from '../../errors/suggest.js'
import { RENDERERS } from '../graph/render.js'

const many = { type: 'string', multiple: true } as const
const one = { type: 'string' } as const
const flag = { type: 'boolean' } as const

const OPTIONS = {
  classes: many,
  set: many,
  properties: many,
  profile: many,
  classpath: many,
  package: many,
  exclude: many,
  'skip-namespace': many,
  encoding: one,
  'allow-property-cycles': flag,
  static: flag,
  strict: flag,
  json: flag,
  watch: flag,
  format: one,
  focus: one,
  'show-values': flag,
  out: one,
  check: flag,
  help: { ...flag, short: 'h' },
  version: { ...flag, short: 'v' },
} satisfies ParseArgsConfig['options']

type Name = keyof typeof OPTIONS
export type Flags = ReturnType<typeof parseArgs<{ options: typeof OPTIONS }>>['values']

const HELP: Readonly<Record<Name, readonly [value: string, about: string]>> = {
  classes: ['MODULE', 'a module that exports the classes, or `classes` and `converters`; may be repeated'],
  set: ['KEY=VALUE', 'a setting; it wins over all others, but chooses no profile'],
  properties: ['FILE', "a settings file; it wins over the bean file's own and the environment"],
  profile: ['NAME', 'an active profile'],
  classpath: ['FOLDER', "a folder for classpath: locations (default: the file's)"],
  package: ['NAME=FOLDER', 'the folder that a scanned package means'],
  exclude: ['GLOB', 'files or folders to leave out'],
  'skip-namespace': ['NAME', 'an XML namespace to leave out, such as tx'],
  encoding: ['NAME', 'the encoding of the files for which none is stated'],
  'allow-property-cycles': ['', 'let singletons refer to each other through properties'],
  static: ['', 'import no code, and take a missing setting as no fault'],
  strict: ['', 'take warnings as faults'],
  json: ['', 'print the result as JSON'],
  watch: ['', 'reload when a bean file or settings file changes'],
  format: ['NAME', 'text (default), mermaid, dot or json'],
  focus: ['ID', 'show only this bean, what it needs and what needs it'],
  'show-values': ['', 'show the values of settings'],
  out: ['FILE', 'where to write (default: beside the file, as NAME.beans.ts)'],
  check: ['', 'write nothing, and fail if the output is stale'],
  help: ['', 'show this'],
  version: ['', 'show the version'],
}

/** What a flag means to one command, where that differs. */
const OWN_HELP: Partial<Record<Command, Partial<Record<Name, string>>>> = {
  classes: {
    package: 'give the classes below the folder Java names too, in this package',
    out: 'where to write (default: classes.generated.ts in the first folder)',
  },
  settings: {
    format: 'text (default), markdown, env or schema',
    out: 'where to write (default: print it)',
    profile: 'an active profile (default: list the settings of every profile)',
  },
}

export const SETTINGS_FORMATS = ['text', 'markdown', 'env', 'schema'] as const

const READING: ReadonlyArray<Name> = ['classpath', 'skip-namespace', 'encoding']
const WIRING: ReadonlyArray<Name> = [
  'classes',
  'set',
  'properties',
  'profile',
  'package',
  'allow-property-cycles',
  ...READING,
]

const COMMANDS = {
  check: {
    operands: 'FILE...',
    about: 'report every fault, building no bean',
    flags: ['static', 'strict', 'json', ...WIRING],
  },
  run: { operands: 'FILE', about: 'start the application', flags: ['watch', ...WIRING] },
  graph: { operands: 'FILE', about: 'draw the dependency graph', flags: ['format', 'focus', 'static', ...WIRING] },
  explain: {
    operands: 'FILE ID',
    about: 'show where a bean and its settings come from',
    flags: ['show-values', 'static', ...WIRING],
  },
  settings: {
    operands: 'FILE',
    about: 'list every setting that the application reads',
    flags: ['format', 'out', 'check', 'classes', 'profile', 'package', ...READING],
  },
  types: { operands: 'FILE', about: "write TypeScript types for the file's beans", flags: ['out', 'check', ...WIRING] },
  classes: {
    operands: 'PATH...',
    about: 'write a module with what the compiler knows of the classes',
    flags: ['exclude', 'package', 'out', 'check'],
  },
  convert: { operands: 'FILE', about: 'print XML or JSON as YAML', flags: READING },
} satisfies Record<string, { operands: string; about: string; flags: ReadonlyArray<Name> }>

export type Command = keyof typeof COMMANDS

const TAKE_MODULES: ReadonlyArray<Command> = ['check', 'run', 'graph', 'explain', 'settings']

const table = (rows: ReadonlyArray<readonly [string, string]>): string[] => {
  const width = Math.max(...rows.map(([left]) => left.length))
  return rows.map(([left, right]) => `  ${left.padEnd(width)}  ${right}`)
}

export const help = (command?: Command): string => {
  const flags = table(
    (command ? COMMANDS[command].flags : (['help', 'version'] as const)).map((name) => [
      `--${name} ${HELP[name][0]}`,
      (command && OWN_HELP[command]?.[name]) || HELP[name][1],
    ]),
  )
  if (command)
    return [
      `Usage: beanfold ${command} ${COMMANDS[command].operands} [options]`,
      '',
      COMMANDS[command].about,
      ...(TAKE_MODULES.includes(command)
        ? ['FILE is a bean file, or a module whose default export is definitions.']
        : []),
      '',
      'Options:',
      ...flags,
    ].join('\n')
  return [
    'Usage: beanfold COMMAND FILE [options]',
    '',
    'Commands:',
    ...table(Object.entries(COMMANDS).map(([name, { operands, about }]) => [`${name} ${operands}`, about])),
    '',
    'Options:',
    ...flags,
    '',
    'FILE is YAML, JSON or Spring XML. All but types and convert also take a module whose default export is definitions.',
    '`beanfold COMMAND --help` lists the options of a command.',
    "To load TypeScript classes: NODE_OPTIONS='--import tsx' beanfold ...",
    'Exit codes: 0 fine, 1 faults found, 2 wrong call.',
  ].join('\n')
}

export interface Call {
  readonly command: Command | undefined
  readonly operands: ReadonlyArray<string>
  readonly flags: Flags
}

const unknown = (what: string, name: string, known: Iterable<string>, more = ''): E.Either<string, never> => {
  const similar = nearest(name, known)
  return E.left(`there is no ${what} ${quote(name)}.${similar ? ` Did you mean ${quote(similar)}?` : ''}${more}`)
}

/** The call, or what is wrong with it. */
export const parse = (args: ReadonlyArray<string>): E.Either<string, Call> => {
  const { values, positionals, tokens } = parseArgs({
    args: [...args],
    options: OPTIONS,
    allowPositionals: true,
    strict: false,
    tokens: true,
  })
  const [name, ...operands] = positionals
  const spec = name === undefined ? undefined : own<(typeof COMMANDS)[Command]>(COMMANDS, name)
  if (name !== undefined && !spec) return unknown('command', name, Object.keys(COMMANDS))
  const allowed: ReadonlyArray<string> = [...(spec?.flags ?? []), 'help', 'version']
  for (const token of tokens) {
    if (token.kind !== 'option') continue
    if (!allowed.includes(token.name))
      return unknown(
        `${name ? `${name} ` : ''}option`,
        token.rawName,
        allowed.map((each) => `--${each}`),
      )
    const [wanted] = HELP[token.name as Name]
    const isBare = token.value === undefined || (!token.inlineValue && token.value.startsWith('--'))
    if (!wanted !== isBare || (wanted.includes('=') && !/^[^=]+=/.test(`${token.value}`)))
      return E.left(`${token.rawName} takes ${wanted || 'no value'}.`)
  }
  const flags = values as Flags
  const call = { command: name as Command | undefined, operands, flags }
  if (flags.help || flags.version) return E.right(call)
  if (!spec) return E.left('a command is missing.')
  const formats: ReadonlyArray<string> = name === 'settings' ? SETTINGS_FORMATS : Object.keys(RENDERERS)
  if (flags.format !== undefined && !formats.includes(flags.format))
    return unknown('format', flags.format, formats, ` The formats are: ${formats.join(', ')}.`)
  if (name === 'settings' && flags.check && flags.out === undefined)
    return E.left('--check needs the file to compare, in --out.')
  if (name !== 'settings' && flags.out !== undefined && !/\.[cm]?ts$/.test(flags.out))
    return E.left('--out takes a file that ends in .ts.')
  const fits = spec.operands.endsWith('...') ? operands.length > 0 : operands.length === spec.operands.split(' ').length
  return fits ? E.right(call) : E.left(`${name} takes ${spec.operands.replace('...', ', one or more')}.`)
}

/** `KEY=VALUE` flags as a record. */
export const pairsOf = (given: ReadonlyArray<string> = []): Record<string, string> =>
  Object.fromEntries(given.map((pair) => [pair.slice(0, pair.indexOf('=')), pair.slice(pair.indexOf('=') + 1)]))
