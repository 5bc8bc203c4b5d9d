// What `postProcessBeanFactory` is given: a view of the definitions that notes each edit.

import { asInjection, definitionsOf, textOf } from '../../definitions/checked.js'
import type { Bean, Class, Definition, Definitions, Entry, Injection } from '../../definitions/records.js'
import type { Position } from '../../errors/errors.js'
import { raise } from '../../errors/raise.js'
import { quote } from '../../errors/report.js'
import { nearest } from '../../errors/suggest.js'
import { methodOf } from '../../resolver/language/members.js'
import { withProperty } from '../../transformers/overrides.js'
import { holds } from '../../transformers/profiles.js'

/** The namespace of the definitions that stand between Spring's post-processors and the container. */
export const ADAPTERS = '(spring)/'

/** The namespace of the definitions that carry registered editors until conversion. No bean needs them. */
export const EDITORS = `${ADAPTERS}editors/`

/** Spring's `PropertyEditor`. */
export interface Editor {
  setAsText(text: string): void
  getValue(): unknown
}

/** An editor, the type that it makes, and the place of the post-processor that registered it. */
export interface Registered {
  readonly type: unknown
  readonly editor: Editor
  readonly at: Position | undefined
}

/** One property of a definition. Text is a string, a plain value is itself, and all else is its `Injection`. */
export interface PropertyValue {
  getName(): string
  getValue(): unknown
}

/** The properties that a definition sets itself, without those that it inherits. */
export interface PropertyValues {
  getPropertyValues(): PropertyValue[]
  getPropertyValue(name: string): PropertyValue | undefined
  contains(name: string): boolean
  get(name: string): unknown
  /** Sets a property to text, which is converted as in a file; to an injection such as `ref(id)`; or to any value. */
  add(name: string, value: unknown): PropertyValues
  /** Spring's other name for `add`. */
  addPropertyValue(name: string, value: unknown): PropertyValues
  removePropertyValue(name: string): void
}

/** One definition, as Spring's `BeanDefinition` shows it. */
export interface BeanDefinition {
  getPropertyValues(): PropertyValues
  getBeanClassName(): string | undefined
  setBeanClassName(name: string): void
  getParentName(): string | undefined
  getScope(): string
  setScope(scope: string): void
  isSingleton(): boolean
  isPrototype(): boolean
  isLazyInit(): boolean
  setLazyInit(lazy: boolean): void
  isAbstract(): boolean
}

/** The argument of `postProcessBeanFactory`. It holds definitions and no beans. */
export interface BeanRegistry {
  /** The ids in the order of definition, without aliases. */
  getBeanDefinitionNames(): string[]
  getBeanDefinitionCount(): number
  containsBeanDefinition(name: string): boolean
  /** Throws if there is none of that name. */
  getBeanDefinition(name: string): BeanDefinition
  /** Adds or replaces a definition, such as `singleton(Class)` or `value(x)`. */
  registerBeanDefinition(name: string, bean: unknown): void
  removeBeanDefinition(name: string): void
  /** Has an editor convert the text that is wanted as `type`, which is a class or its name. */
  registerCustomEditor(type: Class | string, editor: Editor | (new () => Editor)): void
  addPropertyEditorRegistrar(registrar: {
    registerCustomEditors(registry: Pick<BeanRegistry, 'registerCustomEditor'>): void
  }): void
}

const plainOf = (given: Injection | undefined): unknown =>
  given?._tag === 'Text' ? textOf(given) : given?._tag === 'Value' ? given.value : given

/** New text keeps the converter and the masking of the text that it replaces. */
const injectionFor = (value: unknown, old: Injection | undefined): Injection => {
  if (typeof value === 'string') return { ...(old?._tag === 'Text' && old), _tag: 'Text', parts: [value], filled: true }
  return asInjection(value) === value ? (value as Injection) : { _tag: 'Value', value }
}

const definitionView = (read: () => Partial<Bean>, edit: (changes: Partial<Bean>) => void): BeanDefinition => {
  const properties = (): Bean['properties'] => read().properties ?? []
  const given = (name: string): Injection | undefined => properties().find((each) => each.name === name)?.value
  const view = (name: string): PropertyValue => ({ getName: () => name, getValue: () => plainOf(given(name)) })
  const add = (name: string, value: unknown): PropertyValues => {
    edit({ properties: withProperty(properties(), { name, value: injectionFor(value, given(name)), checked: true }) })
    return values
  }
  const values: PropertyValues = {
    getPropertyValues: () => properties().map(({ name }) => view(name)),
    getPropertyValue: (name) => given(name) && view(name),
    contains: (name) => !!given(name),
    get: (name) => plainOf(given(name)),
    add,
    addPropertyValue: add,
    removePropertyValue: (name) => edit({ properties: properties().filter((each) => each.name !== name) }),
  }
  const getScope = (): string => read().scope ?? 'singleton'
  return {
    getPropertyValues: () => values,
    getBeanClassName: () => {
      const type = read().class
      return typeof type === 'function' ? type.name : type
    },
    setBeanClassName: (name) => edit({ class: name }),
    getParentName: () => read().parent,
    getScope,
    setScope: (scope) => edit({ scope: scope === 'request' ? 'scoped' : scope }),
    isSingleton: () => getScope() === 'singleton',
    isPrototype: () => getScope() === 'prototype',
    isLazyInit: () => !!read().lazy,
    setLazyInit: (lazy) => edit({ lazy }),
    isAbstract: () => !!read().abstract,
  }
}

/** The definitions that count, by id: the last of each id, unless it is only a fallback. */
export const activeDefinitions = ({ entries }: Definitions): Map<string, Definition> => {
  const byId = new Map<string, Definition>()
  for (const entry of entries)
    if (entry._tag === 'Definition' && holds(entry.profiles, []) && !(entry.fallback && byId.has(entry.id)))
      byId.set(entry.id, entry)
  return byId
}

/** A copy of the definitions, with the edits that `run` makes through a registry. */
export const edited = (
  definitions: Definitions,
  at: Position | undefined,
  run: (registry: BeanRegistry) => void,
): Definitions => {
  const before = activeDefinitions(definitions)
  const after = new Map(before)
  const isListed = (id: string): boolean => after.has(id) && !after.get(id)?.fillId && !id.startsWith(ADAPTERS)
  const names = (): string[] => [...after.keys()].filter(isListed)
  const find = (id: string): Definition =>
    after.get(id) ?? raise([{ _tag: 'MissingBean', id, neededBy: [], suggestion: nearest(`${id}`, names()) }])
  const put = (id: string, bean: Injection): void =>
    void after.set(id, { _tag: 'Definition', ...after.get(id), id, bean })
  const edit = (id: string, changes: Partial<Bean>): void => {
    const { bean } = find(id)
    if (bean._tag === 'Bean') put(id, { ...bean, ...changes })
    else if (bean._tag !== 'Broken') throw new Error(`${quote(id)} has no recipe to edit`)
  }
  const registerCustomEditor: BeanRegistry['registerCustomEditor'] = (type, given) => {
    const editor = typeof given === 'function' ? new given() : given
    if (!methodOf(editor, 'setAsText') || !methodOf(editor, 'getValue'))
      throw new Error('a property editor needs the methods setAsText and getValue')
    const id = EDITORS + [...after.keys()].filter((each) => each.startsWith(EDITORS)).length
    const bean: Injection = { _tag: 'Value', value: { type, editor, at } }
    after.set(id, { _tag: 'Definition', id, bean, privateTo: EDITORS, ifNeeded: true })
  }
  run({
    registerCustomEditor,
    addPropertyEditorRegistrar: (registrar) => registrar.registerCustomEditors({ registerCustomEditor }),
    getBeanDefinitionNames: names,
    getBeanDefinitionCount: () => names().length,
    containsBeanDefinition: isListed,
    getBeanDefinition: (name) => {
      const { id } = find(name)
      return definitionView(
        () => find(id).bean as Partial<Bean>,
        (changes) => edit(id, changes),
      )
    },
    registerBeanDefinition: (id, bean) => put(id, asInjection(bean)),
    removeBeanDefinition: (name) => void after.delete(find(name).id),
  })
  const kept = definitions.entries.flatMap((entry): Entry | Entry[] => {
    if (entry._tag !== 'Definition' || !before.has(entry.id)) return entry
    const now = after.get(entry.id)
    return now ? (before.get(entry.id) === entry ? now : entry) : []
  })
  return definitionsOf([...kept, ...[...after.values()].filter(({ id }) => !before.has(id))], definitions)
}
