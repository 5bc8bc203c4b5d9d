// Writes a graph as the combinators that would define it, for the compiler to check. The code is never run.
import { basename, dirname, isAbsolute, resolve } from 'node:path'
import { own, textOf } from '../definitions/data.js'
import type { Bean, Definitions, Injection } from '../definitions/records.js'
import { rewriteAll } from '../definitions/walk.js'
import { absolute, isModulePath, splitModulePath } from '../node/modules.js'
import type { Catalog, Compiled, Node } from '../plan/node.js'
import { specifierFrom } from './convert.js'
import type { Project } from './project.js'

const literal = (text: string): string => JSON.stringify(text)
const keyOf = (name: string): string =>
  /^[a-z_$][\w$]*$/i.test(name) && name !== '__proto__' ? name : `[${literal(name)}]`
const given = (type: string): string => `given<${type}>()`
const ANYTHING = given('Unchecked')
const BUILT_IN: Readonly<Record<string, string>> = {
  string: 'string',
  int: 'number',
  number: 'number',
  boolean: 'boolean',
  bigint: 'bigint',
}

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

const sourceSpecifier = (folder: string, module: string): string =>
  isAbsolute(module) ? specifierFrom(folder, module).replace(/\.([cm]?)tsx?$/, '.$1js') : module

export const typescriptFor = (project: Project, catalog: Catalog, target: string): string => {
  const declared = new Map<string, string>()
  const used = new Set(['define', 'plan'])
  const call = (name: string, ...args: string[]): string => {
    used.add(name)
    return `${name}(${args.join(', ')})`
  }
  const moduleType = (module: string): string =>
    `typeof import(${literal(sourceSpecifier(dirname(resolve(target)), module))})`

  const classOf = (name: string, { at }: Bean): string => {
    const [module, ...keys] =
      project.origins.get(name) ?? (isModulePath(name) ? splitModulePath(absolute(name, { id: '', via: '', at })) : [])
    const type = module ? `Code<${moduleType(module)}${keys.map((key) => `[${literal(key)}]`).join('')}>` : 'Unchecked'
    const stem = `$${(keys.at(-1) ?? name).replace(/.*\./, '').replace(/\W/g, '_')}`
    if (!declared.has(type))
      declared.set(type, [...declared.values()].includes(stem) ? `${stem}${declared.size}` : stem)
    return declared.get(type) as string
  }

  const recipeOf = (node: Node, { bean, callee, first }: Compiled): string => {
    const name = bean.factory ?? bean.class
    const maker = bean.async
      ? bean.either
        ? 'taskEitherFactory'
        : 'asyncFactory'
      : bean.either
        ? 'eitherFactory'
        : 'factory'
    const holder = node.inputs[first]
    if (typeof name === 'object')
      return holder?.isNamed ? call(maker, expression(holder), literal(`${bean.method}`)) : 'made<Unchecked>()'
    if (typeof name !== 'string') {
      // A scanned class: its decorators have been checked where they stand.
      const [file, exported] = splitModulePath(`${node.at?.file}`)
      return `made<Instance<${moduleType(resolve(file))}, ${literal(exported)}>>()`
    }
    if (bean.method) return call(maker, classOf(name, bean), literal(bean.method))
    return bean.factory || !(callee as { prototype?: unknown } | undefined)?.prototype
      ? call(maker, classOf(name, bean))
      : classOf(name, bean)
  }

  const beanOf = (node: Node, compiled: Compiled): string => {
    const { bean, first } = compiled
    const isChecked = !!bean.fromFile
    const inputs = node.inputs.slice(first, node.firstProperty)
    const positions = node.signature as number[] | undefined
    const args = inputs
      .map((input, index) => (positions ? (inputs[positions.indexOf(index)] as Node) : input))
      .slice(typeof bean.factory === 'object' ? 1 : 0)
    const properties = bean.properties.map(
      ({ name }, index) => `${keyOf(name)}: ${expression(node.inputs[node.firstProperty + index] as Node, true)}`,
    )
    const options = [
      isChecked && properties.length > 0 && `properties: { ${properties.join(', ')} }`,
      ...(['init', 'destroy'] as const).map(
        (key) => isChecked && typeof bean[key] === 'string' && `${key}: ${literal(bean[key])}`,
      ),
      bean.lazy && 'lazy: true',
    ].filter(Boolean)
    const list = `[${isChecked || typeof bean.factory === 'object' ? args.map((arg) => expression(arg)).join(', ') : ''}]`
    return call(
      node.isNamed ? node.lifetime : 'prototype',
      recipeOf(node, compiled),
      list,
      ...(options.length ? [`{ ${options.join(', ')} }`] : []),
    )
  }

  const bodyOf = (node: Node, isProperty?: boolean): string => {
    const { source, inputs, compiled, value } = node
    if (compiled) return beanOf(node, compiled)
    const typed = value instanceof Typed ? value : typeOfText(source)
    if (typed) return typed.isText && isProperty ? ANYTHING : given(typed.type)
    const pairs = (): string[][] =>
      inputs.flatMap((key, index) =>
        index % 2 ? [] : [[key, inputs[index + 1] as Node].map((each) => expression(each))],
      )
    const keys = inputs.filter((_, index) => index % 2 === 0).map((key) => key.value)
    switch (source._tag) {
      case 'Value':
        // With inputs, this is a declared codec, which is what decides the type.
        return inputs.length || (typeof value === 'object' && value) || typeof value === 'function'
          ? ANYTHING
          : given(`${typeof value === 'string' ? literal(value) : value}`)
      case 'Ref':
        return node.later ? call('lazy', expression(node.later)) : inputs[0] ? expression(inputs[0]) : ANYTHING
      case 'All':
        return source.byName
          ? given('Map<string, Unchecked>')
          : call('list', `[${inputs.map((each) => expression(each)).join(', ')}]`)
      case 'List':
      case 'Set':
        return call(source._tag === 'Set' ? 'setOf' : 'list', `[${inputs.map((each) => expression(each)).join(', ')}]`)
      case 'Map':
        return call(
          'mapOf',
          `[${pairs()
            .map((pair) => `[${pair.join(', ')}]`)
            .join(', ')}]`,
        )
      case 'Struct': {
        const isKnown = source.at && keys.every((key) => typeof key === 'string') && new Set(keys).size === keys.length
        return isKnown
          ? call(
              'struct',
              `{ ${pairs()
                .map(([, item], index) => `${keyOf(keys[index] as string)}: ${item}`)
                .join(', ')} }`,
            )
          : given('Record<string, Unchecked>')
      }
      case 'IdRef':
        return given('string')
      case 'Supplied':
        used.add('supplied')
        return 'supplied<Unchecked>()'
      default:
        return ANYTHING
    }
  }
  const expression = (node: Node, isProperty?: boolean): string =>
    node.isNamed ? call('ref', literal(node.id)) : bodyOf(node, isProperty)

  const beans = Array.from(catalog.named, ([id, node]) => `    ${keyOf(id)}: ${bodyOf(node)},`)
  const code = [...beans, ...declared.keys()].join()
  const ifUsed = (words: string, line: string): string[] => (new RegExp(words).test(code) ? [line] : [])
  return [
    `// Written by \`beanfold types\` from ${basename(project.file)}. Do not edit.`,
    `import type { ${['ContextOf', 'Definitions', ...ifUsed('made<', 'Recipe'), ...ifUsed('given<', 'Typed')].join(', ')} } from 'beanfold'`,
    '',
    ...ifUsed('Unchecked|made<', 'type Unchecked = ReturnType<typeof JSON.parse>'),
    ...ifUsed('Code<', 'type Code<Entry> = Entry extends { class: infer Class } ? Class : Entry'),
    ...ifUsed(
      'Instance<',
      'type Instance<Module, Name extends string> = Module extends Record<Name, { prototype: infer T }> ? T : Unchecked',
    ),
    ...ifUsed('given<', 'declare const given: <T>() => Typed<{ gives: T }>'),
    ...ifUsed('made<', 'declare const made: <T>() => Recipe<{ params: Unchecked; product: T }>'),
    "declare const beanfold: typeof import('beanfold')",
    ...Array.from(declared, ([type, name]) => `declare const ${name}: ${type}`),
    '',
    '/** Never called: the compiler checks the wiring here. */',
    'const wiring = () => {',
    `  const { ${[...used].sort().join(', ')} } = beanfold`,
    '  const definitions = define({',
    ...beans,
    '  })',
    '  plan(definitions)',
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
