// Writes a graph as the combinators that would define it, for the compiler to check. The code is never run.
import { basename, dirname, isAbsolute, resolve } from 'node:path'
import { definitionsOf, textOf } from '../../definitions/checked.js'
import { own } from '../../definitions/data.js'
import { definitionOf } from '../../definitions/define.js'
import { isTask } from '../../definitions/effects.js'
import type { Definitions, Injection } from '../../definitions/records.js'
import { rewriteAll } from '../../definitions/walk.js'
import { absolute, isModulePath, splitModulePath } from '../../hosts/node/modules.js'
import { calleeOf, hooksIn } from '../../resolver/language/members.js'
import type { Make } from '../../resolver/language/terms.js'
import { nodeAt } from '../../resolver/link/graph.js'
import type { Step, Steps } from '../../resolver/plan/steps.js'
import type { Branched } from './branches.js'
import { specifierFrom } from './convert.js'
import { keyPrinter } from './keys.js'
import type { Project } from './project.js'

const literal = (text: string): string => JSON.stringify(text)
const printKey = keyPrinter(/^[a-z_$][\w$]*$/i, literal, true)
const given = (type: string): string => `given<${type}>()`
const ANYTHING = given('Unchecked')
const BUILT_IN: Readonly<Record<string, string>> = {
  string: 'string',
  int: 'number',
  number: 'number',
  boolean: 'boolean',
  bigint: 'bigint',
}

const MAKERS: Readonly<Record<Make['result'], string>> = {
  bean: 'factory',
  settled: 'factory',
  promise: 'asyncFactory',
  either: 'eitherFactory',
  'settled either': 'eitherFactory',
  taskEither: 'taskEitherFactory',
}

/** A scanned class has a file, but no line. */
const isFromFile = ({ need }: Make): boolean => need.at?.line !== undefined

/** Stands for a text, of which only the type matters. */
class Typed {
  constructor(
    readonly type: string,
    /** It has no converter, so a property may convert it. */
    readonly isText: boolean,
  ) {}
}

const typeOfText = (injection: Injection): Typed | undefined => {
  if (injection._tag !== 'Text' && injection._tag !== 'Placeholder') return undefined
  const { as } = injection
  const fallback = 'default' in injection ? injection.default : undefined
  if (fallback && fallback._tag !== 'Text') return new Typed('Unchecked', false)
  if (as) return new Typed(own(BUILT_IN, `${as}`) ?? 'Unchecked', false)
  // A plain word may be one of a union's members.
  const isWord = injection._tag === 'Text' && !injection.override && /^[a-z][a-z_-]{0,19}$/i.test(textOf(injection))
  return new Typed(isWord ? literal(textOf(injection)) : 'string', true)
}

/** The definitions with types in place of texts, so that the output depends on no setting and holds none. */
export const withoutTexts = (definitions: Definitions): Definitions =>
  rewriteAll(definitions, (injection) => {
    const value = typeOfText(injection)
    return value ? { _tag: 'Value', value } : injection
  })

/** The definitions with a value of any type under each of these ids. */
export const withStandIns = (definitions: Definitions, ids: ReadonlyArray<string>): Definitions => {
  const bean: Injection = { _tag: 'Value', value: new Typed('Unchecked', false) }
  return definitionsOf([...definitions.entries, ...ids.map((id) => definitionOf(id, bean))], definitions)
}

export interface Wiring extends Pick<Branched, 'branches'> {
  readonly steps: Steps
  /** The ids that someone else must define. */
  readonly required: ReadonlyArray<string>
}

const sourceSpecifier = (folder: string, module: string): string =>
  isAbsolute(module) ? specifierFrom(folder, module).replace(/\.([cm]?)tsx?$/, '.$1js') : module

/** The text of the module at `target`. `sourceOf` gives the file to import in place of one that the project loads. */
export const typescriptFor = (
  project: Project,
  { steps, branches, required }: Wiring,
  target: string,
  sourceOf: (module: string) => string,
): string => {
  const declared = new Map<string, string>()
  // Where types are declared, `plan` converts text to them.
  const isDeclared = Object.values(project.options.classes ?? {}).some((entry) => 'declared' in Object(entry))
  const used = new Set<string>()
  const call = (name: string, ...args: string[]): string => {
    used.add(name)
    return `${name}(${args.join(', ')})`
  }
  const moduleType = (module: string): string =>
    `typeof import(${literal(sourceSpecifier(dirname(resolve(target)), sourceOf(module)))})`

  const classOf = (name: string, { need: { at } }: Make): string => {
    const [module, ...keys] =
      project.origins.get(name) ?? (isModulePath(name) ? splitModulePath(absolute(name, { id: '', via: '', at })) : [])
    const type = module ? `Code<${moduleType(module)}${keys.map((key) => `[${literal(key)}]`).join('')}>` : 'Unchecked'
    const stem = `$${(keys.at(-1) ?? name).replace(/.*\./, '').replace(/\W/g, '_')}`
    if (!declared.has(type))
      declared.set(type, [...declared.values()].includes(stem) ? `${stem}${declared.size}` : stem)
    return declared.get(type) as string
  }

  const inputsOf = ({ inputs }: Step): Step[] => inputs.map((index) => nodeAt(steps, index))

  const recipeOf = (step: Step, make: Make): string => {
    const { recipe, label, result } = make
    const maker = MAKERS[result]
    const holder = inputsOf(step)[make.firstArgument]
    if (recipe._tag === 'Method')
      return holder?.listing ? call(maker, expression(holder), literal(recipe.method)) : 'made<Unchecked>()'
    if (label?.name === undefined || !isFromFile(make)) {
      // A scanned class has had its decorators checked where they stand; other code has no name to import it by.
      if (step.at?.line !== undefined) return 'made<Unchecked>()'
      const [file, exported] = splitModulePath(`${step.at?.file}`)
      return `made<Instance<${moduleType(resolve(file))}, ${literal(exported)}>>()`
    }
    const code = classOf(label.name, make)
    if (label.method) return call(maker, code, literal(label.method))
    return recipe._tag === 'Call' ? call(maker, code) : code
  }

  const beanOf = (step: Step, make: Make): string => {
    const { recipe, positions, firstArgument, firstProperty } = make
    const isChecked = isFromFile(make) && (recipe._tag === 'Method' || make.label?.name !== undefined)
    const inputs = inputsOf(step)
    const written = inputs.slice(firstArgument, firstProperty).filter(({ term }) => term._tag !== 'Fault')
    const args = written
      .map((input, index) => (positions ? (written[positions.indexOf(index)] as Step) : input))
      .slice(recipe._tag === 'Method' ? 1 : 0)
    const properties = make.setters.flatMap(({ name, way, wants }, index) =>
      typeof way === 'function' || wants === 'object'
        ? []
        : `${printKey(name)}: ${expression(inputs[firstProperty + index] as Step, true)}`,
    )
    const options = [
      isChecked && properties.length > 0 && `properties: { ${properties.join(', ')} }`,
      ...(['init', 'destroy'] as const).map((key) => {
        const hook = hooksIn(make[key]).find((each) => typeof calleeOf(each) === 'string')
        if (!isChecked || hook === undefined) return false
        const name = literal(calleeOf(hook) as string)
        return `${key}: ${isTask(hook) ? call('task', name) : name}`
      }),
      step.listing?.isLazy && 'lazy: true',
      make.startsLast && 'startsLast: true',
    ].filter(Boolean)
    const list = `[${isChecked || recipe._tag === 'Method' ? args.map((arg) => expression(arg)).join(', ') : ''}]`
    return call(
      step.listing ? step.lifetime : 'prototype',
      recipeOf(step, make),
      list,
      ...(options.length ? [`{ ${options.join(', ')} }`] : []),
    )
  }

  const listOf = (items: ReadonlyArray<Step>): string => `[${items.map((each) => expression(each)).join(', ')}]`

  const keyedOf = (step: Step, into: 'Map' | 'Struct'): string => {
    const inputs = inputsOf(step)
    const pairs = inputs.flatMap((key, index) => (index % 2 ? [] : [[key, inputs[index + 1] as Step] as const]))
    if (into === 'Map') return call('mapOf', `[${pairs.map(listOf).join(', ')}]`)
    const keys = pairs.map(([{ term }]) => term._tag === 'Constant' && term.value)
    // The keys of a settings file, which have no place of their own, are not to be written down.
    const isWritten = pairs.every(
      ([, { term }]) =>
        term._tag !== 'Constant' || typeof term.value !== 'string' || term.need.at !== step.term.need.at,
    )
    if (!isWritten || keys.some((key) => typeof key !== 'string') || new Set(keys).size < keys.length)
      return given('Record<string, Unchecked>')
    const fields = pairs.map(([, item], index) => `${printKey(keys[index] as string)}: ${expression(item)}`)
    return call('struct', `{ ${fields.join(', ')} }`)
  }

  const bodyOf = (step: Step, isProperty?: boolean): string => {
    const { term, later } = step
    switch (term._tag) {
      case 'Make':
        return beanOf(step, term)
      case 'Constant': {
        const { value } = term
        if (value instanceof Typed) return value.isText && (isProperty || isDeclared) ? ANYTHING : given(value.type)
        if (term.mentions !== undefined) return given('string')
        if (term.origin || (typeof value === 'object' && value) || typeof value === 'function') return ANYTHING
        return given(`${typeof value === 'string' ? literal(value) : value}`)
      }
      case 'Reference': {
        const [input] = inputsOf(step)
        if (later === undefined) return input ? expression(input) : step.listing ? ANYTHING : given('undefined')
        return call(
          'lazy',
          expression(nodeAt(steps, later)),
          ...(term.gives.includes('async') ? ['{ async: true }'] : []),
        )
      }
      case 'Every':
      case 'Collection':
        if (term.into === 'List' || term.into === 'Set')
          return call(term.into === 'Set' ? 'setOf' : 'list', listOf(inputsOf(step)))
        return term._tag === 'Every' ? given('Map<string, Unchecked>') : keyedOf(step, term.into)
      case 'Supplied':
        used.add('supplied')
        return `supplied<Unchecked>(${term.isOptional ? '{ optional: true }' : ''})`
      default:
        return ANYTHING
    }
  }
  const expression = (step: Step, isProperty?: boolean): string =>
    step.listing ? call('ref', literal(step.id)) : bodyOf(step, isProperty)

  const byId = new Map(steps.named.map(({ listing, index }) => [listing.id, nodeAt(steps, index)]))
  const beanUnder = (id: string): string => {
    if (required.includes(id)) {
      used.add('required')
      return 'required<Unchecked>()'
    }
    const bodies = (branches.get(id) ?? [{ id, isConditional: false }]).map((branch) => {
      // A template is not in the graph.
      const step = byId.get(branch.id)
      const body = step ? bodyOf(step) : ANYTHING
      return branch.isConditional ? `perhaps(${body})` : body
    })
    return bodies.length > 1 ? `oneOf(${bodies.join(', ')})` : bodies.join()
  }

  const inlined = new Set([...branches.values()].flatMap((all) => all.slice(1).map(({ id }) => id)))
  const ids = [...byId.keys()].filter((id) => !inlined.has(id))
  const beans = ids.map((id) => `    ${printKey(id)}: ${beanUnder(id)},`)
  // Whoever opens a scope must know a supplied bean, private or not.
  const isKnown = ({ listing, term }: Step): boolean => !listing?.isHidden || term._tag === 'Supplied'
  const known = ids.filter((id) => isKnown(byId.get(id) as Step))
  const exports = known.filter((id) => !required.includes(id)).map(literal)
  const isModule = known.length < ids.length || required.length > 0
  for (const name of isModule ? ['defineModule'] : ['define', 'plan']) used.add(name)
  const definitions = isModule
    ? [
        `  const definitions = defineModule(${literal(basename(project.file))}, {`,
        ...beans,
        `  }, { exports: [${exports.join(', ')}] })`,
      ]
    : ['  const definitions = define({', ...beans, '  })', '  plan(definitions)']
  const code = [...beans, ...declared.keys()].join()
  const ifUsed = (words: string, line: string): string[] => (new RegExp(words).test(code) ? [line] : [])
  return [
    `// Written by \`beanfold types\` from ${basename(project.file)}. Do not edit.`,
    `import type { ${['ContextOf', 'Definitions', ...ifUsed('made<', 'Recipe'), ...ifUsed('given<|perhaps\\(', 'Typed')].join(', ')} } from 'beanfold'`,
    '',
    ...ifUsed('Unchecked|made<', 'type Unchecked = ReturnType<typeof JSON.parse>'),
    ...ifUsed('Code<', 'type Code<Entry> = Entry extends { class: infer Class } ? Class : Entry'),
    ...ifUsed(
      'Instance<',
      'type Instance<Module, Name extends string> = Module extends Record<Name, { prototype: infer T }> ? T : Unchecked',
    ),
    ...ifUsed('given<', 'declare const given: <T>() => Typed<{ gives: T }>'),
    ...ifUsed('made<', 'declare const made: <T>() => Recipe<{ params: Unchecked; product: T }>'),
    ...ifUsed('perhaps\\(', 'declare const perhaps: <D>(bean: Typed<D>) => Typed<D & { maybe: true }>'),
    ...ifUsed('oneOf\\(', 'declare const oneOf: <Beans extends unknown[]>(...beans: Beans) => Beans[number]'),
    "declare const beanfold: typeof import('beanfold')",
    ...Array.from(declared, ([type, name]) => `declare const ${name}: ${type}`),
    '',
    '/** Never called: the compiler checks the wiring here. */',
    'const wiring = () => {',
    `  const { ${[...used].sort().join(', ')} } = beanfold`,
    ...definitions,
    '  return definitions',
    '}',
    '',
    'export type AppDefinitions = ReturnType<typeof wiring>',
    'export type AppContext = ContextOf<AppDefinitions>',
    '',
    '/** Gives the loaded definitions their type. */',
    'export const typed = (definitions: Definitions): AppDefinitions => definitions as never',
    '',
  ].join('\n')
}
