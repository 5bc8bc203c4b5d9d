// Links a bean: its inputs, and the closures that make it and set its properties.

import { type ClassEntry, constructed } from '../definitions/classes.js'
import { NONE, own } from '../definitions/data.js'
import { accessor, isReserved, membersOf, methodOf, propertyBehind } from '../definitions/members.js'
import type { Bean, Injection, Property } from '../definitions/records.js'
import type { Schema } from '../definitions/schema.js'
import { argumentName, slot } from '../definitions/walk.js'
import { invalid, type Need } from '../errors/errors.js'
import type { Shape } from '../lower/shape.js'
import { placeArguments } from './arguments.js'
import {
  calling,
  callingMethod,
  construct,
  declaredMethod,
  isAsyncHook,
  noMethod,
  reordering,
  undeclaredPromise,
} from './calls.js'
import { decoded } from './injections.js'
import type { Linker } from './linker.js'
import { type Compiled, isAsyncFunction, type Node, type Setter } from './node.js'
import { pathFault, setterOf, stepsOf, unknownProperty } from './properties.js'

/** One bean, while it is being linked. */
interface Draft {
  readonly linker: Linker
  readonly node: Node
  readonly bean: Bean
  readonly need: Need
  readonly entry: ClassEntry | undefined
  /** The class that `new` is applied to, if the recipe is no factory. */
  readonly type: unknown
  readonly inputs: Node[]
}

/** The need, pointing at one key of the bean where a file says where that is. */
export const placed = ({ places }: Bean, need: Need, key: string): Need =>
  places?.[key] ? { ...need, at: places[key] } : need

const needIn = ({ need }: Draft, via: string, at: Need['at']): Need => ({
  id: need.id,
  via: slot(need.via, via),
  at: at ?? need.at,
})

const addInput = (draft: Draft, given: Injection, via: string, codec?: Schema): Node => {
  const need = needIn(draft, via, given.at)
  const linked = draft.linker.link(given, need, draft.node, codec)
  const input = codec ? decoded(draft.linker, linked, codec, need) : linked
  draft.inputs.push(input)
  return input
}

/** The usual argument, a reference by id that leads to a bean, needs no words for a report. */
const plainTarget = ({ catalog, options }: Linker, given: Injection): Node | undefined =>
  given._tag === 'Ref' && typeof given.target === 'string' && !given.lazy && !given.inParent && !options.trace
    ? catalog.named.get(given.target)
    : undefined

/** The codecs and names in an entry describe the class or function itself, not a static method of it. */
const described = ({ bean, entry }: Draft): ClassEntry | undefined => (bean.method === undefined ? entry : undefined)

/** What can be known of a class's instances, where no compiler has checked the bean. */
const shapeFor = ({ linker, bean }: Draft, type: unknown): Shape | undefined =>
  type && bean.fromFile && !linker.options.mayWrap ? linker.shapeOf(type) : undefined

/** Links arguments that go by index or name. Gives their positions, unless those are the order of building. */
const addPlacedArguments = (draft: Draft, offset: number): number[] | undefined => {
  const { linker, bean, need, entry } = draft
  // A class that is not known has no known parameters either.
  const isTrusted = !entry && !offset
  const slots = placeArguments(bean, described(draft)?.parameters, (error) => isTrusted || linker.fail(error, need))
  for (const [position, { key, value }] of slots)
    addInput(draft, value, argumentName(key, position), described(draft)?.args?.[position])
  const positions = [...(offset ? [0] : []), ...slots.map(([position]) => position + offset)]
  return positions.some((position, index) => position !== index) ? positions : undefined
}

const factoryCall = (draft: Draft, holder: Node | undefined): Compiled['create'] => {
  const { linker, bean, entry } = draft
  const { method } = bean
  const need = placed(bean, draft.need, 'method')
  const shown = linker.shown(method ?? '')
  let called: unknown = entry?.class
  if (method !== undefined && holder) {
    const { source } = holder
    const type = source._tag === 'Bean' && source.class ? constructed(source, linker.entryOf(source.class)) : undefined
    const shape = shapeFor(draft, type)
    if (isReserved(method) || shape?.lacks(method)) linker.fail(noMethod('factory', shown, shape?.members ?? []), need)
    called = declaredMethod(type, method)
  } else if (method !== undefined) {
    called = methodOf(entry?.class, method)
    if (entry && !called) linker.fail(noMethod('factory', shown, membersOf(entry.class)), need)
  }
  if (bean.fromFile && !bean.async && isAsyncFunction(called)) linker.fail(undeclaredPromise(draft.need), draft.need)
  if (method === undefined) return calling(called)
  return holder ? callingMethod(method, shown, need) : calling(called, entry?.class)
}

const checkHooks = (draft: Draft): void => {
  const { linker, bean, need, type } = draft
  const shape = shapeFor(draft, type)
  for (const key of ['init', 'destroy'] as const) {
    const hook = bean[key]
    if (typeof hook === 'string' && shape?.lacks(hook))
      linker.fail(noMethod(`${key} hook`, hook, shape.members), placed(bean, need, key))
  }
}

/** The properties that `autowire: byName` adds: those not given, for which a bean of the same name exists. */
const autowired = ({ linker, node, bean, entry, type }: Draft): Property[] => {
  const known = linker.entryOf(bean.type ?? entry?.type ?? (type as ClassEntry['class']))
  if (!known) return []
  const { members, methods } = linker.shapeOf(known.class)
  const settable = [...members].filter((name) => !methods.has(name) || name !== propertyBehind(name))
  return [...new Set([...settable.map(propertyBehind), ...Object.keys(entry?.properties ?? {})])]
    .filter((name) => name !== node.id && linker.catalog.byId(name) && !pathFault(name))
    .filter((name) => !bean.properties.some((property) => property.name === name))
    .sort()
    .map((name) => ({ name, value: { _tag: 'Ref', target: name } }))
}

const addProperties = (draft: Draft): Setter[] => {
  const { linker, bean, type } = draft
  const shape = shapeFor(draft, type)
  return [...bean.properties, ...(bean.autowire ? autowired(draft) : [])].flatMap((property, index) => {
    const { name, value } = property
    const need = needIn(draft, `property ${name}`, property.at)
    const fault = property.set ? undefined : pathFault(name)
    const head = stepsOf(name)[0]?.[0] ?? name
    if (fault) linker.fail(fault, need)
    else if (shape && !property.optional && [head, accessor('set', head), accessor('get', head)].every(shape.lacks))
      linker.fail(unknownProperty(need, name, head, shape.members), need)
    const { source } = addInput(draft, value, `property ${name}`, own(described(draft)?.properties, name))
    const text = source._tag === 'Text' && !source.as ? source : undefined
    const isChecked = !!(bean.fromFile || property.checked)
    return fault ? [] : setterOf(property, { need, isChecked, text, isAutowired: index >= bean.properties.length })
  })
}

export const linkBean = (linker: Linker, node: Node, bean: Bean, need: Need): void => {
  const { factory, args, dependsOn } = bean
  const named = typeof factory === 'object' ? undefined : (factory ?? bean.class)
  const entry =
    named === undefined ? undefined : linker.entryOf(named, placed(bean, need, factory ? 'factory' : 'class'))
  const type = constructed(bean, entry)
  const draft: Draft = { linker, node, bean, need, entry, type, inputs: [] }
  if (named === undefined && !(factory && bean.method !== undefined))
    linker.fail(invalid(factory ? 'a factory bean needs a method' : 'there is no class or factory'), need)
  if (bean.profiles) linker.fail(invalid('an inner bean cannot have profiles of its own'), need)
  if (bean.type !== undefined) linker.entryOf(bean.type, need)

  if (dependsOn)
    for (const target of dependsOn) addInput(draft, { _tag: 'Ref', target, at: bean.places?.dependsOn }, 'dependsOn')
  const first = draft.inputs.length
  const holder = typeof factory === 'object' ? addInput(draft, factory, 'factory') : undefined
  const codecs = described(draft)?.args
  if (bean.placedArgs?.length) node.signature = addPlacedArguments(draft, holder ? 1 : 0)
  else
    for (let i = 0; i < args.length; i++) {
      const found = codecs ? undefined : plainTarget(linker, args[i] as Injection)
      if (found) draft.inputs.push(found)
      else addInput(draft, args[i] as Injection, argumentName(i, i), codecs?.[i])
    }
  node.firstProperty = draft.inputs.length

  const call = type ? construct : factoryCall(draft, holder)
  const create = node.signature ? reordering(call, node.signature as number[]) : call
  if (bean.fromFile) checkHooks(draft)
  const setters = bean.properties.length || bean.autowire ? addProperties(draft) : NONE
  // A copy has no spare room, which an array that was pushed to does.
  node.inputs = draft.inputs.slice()
  node.isAsync = !!bean.async || (!!bean.init && isAsyncHook(bean.init, type))
  node.mayWait = node.isAsync
  node.compiled = { bean, callee: entry?.class, create, first, setters }
}
