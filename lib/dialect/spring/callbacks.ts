// Gives Spring's post-processors their place in the container, by adding a definition that adapts them.

import { definitionsOf } from '../../definitions/checked.js'
import { own } from '../../definitions/data.js'
import type {
  Bean,
  Callable,
  Class,
  Definition,
  Definitions,
  Entry,
  Injection,
  Warnings,
} from '../../definitions/records.js'
import { needOf } from '../../definitions/walk.js'
import { blame } from '../../errors/errors.js'
import { inheritor } from '../../resolver/lower/inherit.js'
import { codeOf } from '../class-names.js'
import type { Classes } from '../classes.js'
import { fullId } from '../ids.js'
import type { TypeLookup } from '../types/products.js'
import { BeanNameAutoProxyCreator, withProxyReferences } from './auto-proxy.js'
import { CustomEditorConfigurer, idleEditors, withEditorBeans } from './editors.js'
import { hasAny, instanceOf } from './instances.js'
import { asProcessor, asTransformer, ON_BEANS, ON_DEFINITIONS } from './post-processors.js'
import { ADAPTERS } from './registry.js'
import { springWarnings } from './warnings.js'

type Marked = Definition & { readonly bean: Bean }

/** Warnings that do not hold if the bean of this id turns out to be a post-processor of definitions. */
export interface Doubt extends Warnings {
  readonly unlessPorted?: string
}

/** Spring's own classes that are post-processors. An entry of `classes` wins over them. */
const SPRING_CLASSES: Readonly<Record<string, Class>> = {
  'org.springframework.aop.framework.autoproxy.BeanNameAutoProxyCreator': BeanNameAutoProxyCreator,
  'org.springframework.beans.factory.config.CustomEditorConfigurer': CustomEditorConfigurer,
}

const isMarked = (entry: Entry): entry is Marked =>
  entry._tag === 'Definition' && entry.bean._tag === 'Bean' && !!entry.bean.callbacks

const adapter = (
  name: string,
  role: NonNullable<Bean['role']>,
  factory: Callable,
  arg: Injection,
  adapted: ReadonlyArray<Definition>,
): Definition => ({
  _tag: 'Definition',
  id: ADAPTERS + name,
  bean: { _tag: 'Bean', factory, role, args: [arg], properties: [] },
  privateTo: ADAPTERS,
  within: adapted.flatMap(({ privateTo }) => privateTo ?? []),
  at: adapted[0]?.at,
})

/** The reference is optional, since a profile or a condition may yet remove the bean. */
const refTo = ({ id }: Definition): Injection => ({ _tag: 'Ref', target: id, optional: true })

const transformerFor = (name: string, group: ReadonlyArray<Definition>): Definition[] => {
  const entries = group.map((each) => [{ _tag: 'Value', value: each.id }, refTo(each)] as const)
  return group.length ? [adapter(name, 'transformer', asTransformer, { _tag: 'Map', entries }, group)] : []
}

/** The definition, with Spring's own class in place of its name. `name` is its class, which it may inherit. */
const withSpringClass = (entry: Marked, name: Bean['class'], byId: ReadonlyMap<string, Definition>): Definition => {
  const type = typeof name === 'string' ? own(SPRING_CLASSES, name) : name
  if (type === CustomEditorConfigurer) return { ...entry, bean: withEditorBeans({ ...entry.bean, class: type }) }
  return type === BeanNameAutoProxyCreator
    ? { ...entry, bean: withProxyReferences({ ...entry.bean, class: type }, byId) }
    : entry
}

/**
 * Makes the function that gives a bean with all that it inherits. A post-processor that has run is a value by now, so
 * the function gives the bean that the value replaced.
 */
const wholeAmong = (byId: ReadonlyMap<string, Definition>): ((entry: Definition) => Bean | undefined) => {
  const inherit = inheritor(byId, String, { fullId })
  return ({ id, bean: own, replaces = own }) => {
    const bean = own._tag === 'Value' ? replaces : own
    if (bean._tag !== 'Bean' || !bean.callbacks) return undefined
    const whole = bean.parent === undefined ? bean : inherit(bean, id)
    return whole._tag === 'Bean' ? whole : undefined
  }
}

/** True of a bean with `callbacks`, and of a value that has replaced one, as a post-processor that has run does. */
const isConcerned = (entry: Entry): boolean =>
  isMarked(entry) || (entry._tag === 'Definition' && !!(entry.replaces as Bean | undefined)?.callbacks)

const isAdapter = (entry: Entry): boolean => entry._tag === 'Definition' && entry.privateTo === ADAPTERS

/**
 * Adds an adapter for each post-processor among the beans that have `callbacks`. This runs before and after the
 * transformers, and makes the adapters afresh each time.
 */
export const withCallbacks = (definitions: Definitions, classes: Classes | undefined): Definitions => {
  if (!definitions.entries.some((entry) => isConcerned(entry) || isAdapter(entry))) return definitions
  const given = definitions.entries.filter((entry) => !isAdapter(entry))
  const byId = new Map(given.flatMap((entry) => (entry._tag === 'Definition' ? [[entry.id, entry] as const] : [])))
  const wholeOf = wholeAmong(byId)
  const entries = given.map((entry) => {
    if (!isMarked(entry)) return entry
    const name = wholeOf(entry)?.class
    return typeof name === 'string' && own(classes, name) ? entry : withSpringClass(entry, name, byId)
  })

  const code = codeOf(classes)
  const lookup: TypeLookup = { code, beanOf: (id) => byId.get(id)?.bean }
  // `named` is for a factory that is declared to return an interface, whose methods are not described.
  const having = (among: ReadonlyArray<Entry>, methods: ReadonlyArray<string>, named: RegExp): Definition[] =>
    among.filter((entry): entry is Definition => {
      const bean = entry._tag === 'Definition' ? wholeOf(entry) : undefined
      const instance = bean && !bean.abstract && !bean.role && instanceOf(bean, lookup)
      return !!instance && (hasAny(instance.entry, methods) || instance.is.some((name) => named.test(name)))
    })
  const onDefinitions = having(
    entries.filter(isMarked),
    ON_DEFINITIONS,
    /^Bean(Factory|DefinitionRegistry)PostProcessor$/,
  )
  // As in Spring, unordered post-processors are built after the ordered ones have run, and so can be edited by them.
  const ordered = new Set(having(onDefinitions, ['getOrder'], /^Ordered$/))
  const onBeans = new Map(having(entries, ON_BEANS, /^BeanPostProcessor$/).map((entry) => [entry.id, entry]))
  // A post-processor of definitions is a value by the time that beans are checked, so its warnings are found now.
  const withWarnings = (entry: Entry): Entry => {
    const bean = onDefinitions.includes(entry as Definition) && wholeOf(entry as Definition)
    if (!bean || (entry as Definition).warnings) return entry
    const warnings = springWarnings(bean, instanceOf(bean, lookup), code)
    return { ...entry, warnings: warnings.map((each) => blame(each, needOf(entry as Definition))) } as Entry
  }
  const adapters = [
    ...transformerFor('ordered post-processors', [...ordered]),
    ...transformerFor(
      'post-processors',
      onDefinitions.filter((entry) => !ordered.has(entry)),
    ),
    ...Array.from(onBeans, ([id, entry]) =>
      adapter(`processor ${id}`, 'processor', asProcessor, refTo(entry), [entry]),
    ),
  ]
  // A subclass of a configurer that has been ported with its callback reads its settings itself.
  const ported = new Set<unknown>(onDefinitions.map(({ id }) => id))
  const isAnswered = (entry: Entry): boolean => entry._tag === 'Warnings' && ported.has((entry as Doubt).unlessPorted)
  return definitionsOf(
    [
      ...entries.filter((entry) => !isAnswered(entry)).map(withWarnings),
      ...adapters,
      ...idleEditors(definitions, code),
    ],
    definitions,
  )
}
