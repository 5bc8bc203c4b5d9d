// Compiles a bean: its inputs, and the closures that make it and set its properties.
import { own } from '../definitions/data.js'
import type { Bean, Codec, Hook, Injection, Property } from '../definitions/records.js'
import { argumentName, slot } from '../definitions/walk.js'
import { type BeanError, blame, invalid, type Need } from '../errors/errors.js'
import { raise } from '../errors/raise.js'
import { quote } from '../errors/report.js'
import { nearest } from '../errors/suggest.js'
import { placeArguments } from './arguments.js'
import { type ClassEntry, constructed } from './classes.js'
import { decoded } from './injections.js'
import type { Linker } from './linker.js'
import { accessor, hookNames, isReserved, membersOf, methodOf, propertyBehind } from './members.js'
import { type Compiled, isAsyncFunction, type Node, type Setter } from './node.js'
import { pathFault, setterOf, stepsOf, unknownProperty } from './properties.js'
import type { Shape } from './shape.js'

type Create = Compiled['create']
type Constructor = new (...args: unknown[]) => unknown

const NO_SETTERS: ReadonlyArray<Setter> = []

export const noMethod = (what: string, name: string, members: Iterable<string>): BeanError =>
  invalid(`the ${what} ${quote(name)} is not a method`, { suggestion: nearest(name, members) })

/** The need, pointing at one key of the bean where a file says where that is. */
export const placed = ({ places }: Bean, need: Need, key: string): Need =>
  places?.[key] ? { ...need, at: places[key] } : need

export const undeclaredPromise = ({ id, at }: Pick<Need, 'id' | 'at'>): BeanError => ({
  _tag: 'AsyncBean',
  id,
  at,
  hint: 'Its factory returns a promise but is not declared async: add `async: true`, and use start.',
})

/** Reads a method off a class without running a getter. */
const declaredMethod = (type: unknown, name: string): unknown => {
  for (let link = (type as Constructor | undefined)?.prototype; link; link = Object.getPrototypeOf(link))
    if (Object.hasOwn(link, name)) return Object.getOwnPropertyDescriptor(link, name)?.value
  return undefined
}

const isAsyncHook = (hook: Hook | undefined, type: unknown): boolean =>
  isAsyncFunction(
    typeof hook === 'function'
      ? hook
      : hookNames(hook)
          .map((name) => declaredMethod(type, name))
          .find(Boolean),
  )

/** The closure that calls a factory, and the function that it will call if that is known. */
const factoryCall = (
  linker: Linker,
  bean: Bean,
  callee: unknown,
  holder: Node | undefined,
  need: Need,
): [Create, unknown] => {
  const { method } = bean
  if (method === undefined) return [(args) => (callee as (...args: unknown[]) => unknown)(...args), callee]
  const missing = (target: unknown): BeanError => noMethod('factory', linker.shown(method), membersOf(target))
  if (!holder) {
    const found = methodOf(callee, method)
    if (callee && !found) linker.fail(missing(callee), need)
    return [(args) => found?.apply(callee, args as unknown[]), found]
  }
  const { source } = holder
  const type = source._tag === 'Bean' && source.class ? constructed(source, linker.entryOf(source.class)) : undefined
  const shape = type && bean.fromFile && !linker.options.mayWrap ? linker.shapeOf(type) : undefined
  if (isReserved(method) || shape?.lacks(method))
    linker.fail(noMethod('factory', linker.shown(method), shape?.members ?? []), need)
  const shown = linker.shown(method)
  const call: Create = ([target, ...args]) =>
    (methodOf(target, method) ?? raise([blame(noMethod('factory', shown, membersOf(target)), need)])).apply(
      target,
      args,
    )
  return [call, declaredMethod(type, method)]
}

/** The properties that `autowire: byName` adds: those not given, for which a bean of the same name exists. */
const autowired = (linker: Linker, node: Node, bean: Bean, shape: Shape, entry: ClassEntry | undefined): Property[] => {
  const settable = [...shape.members].filter((name) => !shape.methods.has(name) || name !== propertyBehind(name))
  return [...new Set([...settable.map(propertyBehind), ...Object.keys(entry?.properties ?? {})])]
    .filter((name) => name !== node.id && linker.catalog.byId(name) && !pathFault(name))
    .filter((name) => !bean.properties.some((property) => property.name === name))
    .sort()
    .map((name) => ({ name, value: { _tag: 'Ref', target: name } }))
}

export const linkBean = (linker: Linker, node: Node, bean: Bean, need: Need): void => {
  const { factory, method } = bean
  const named = typeof factory === 'object' ? undefined : (factory ?? bean.class)
  const entry =
    named === undefined ? undefined : linker.entryOf(named, placed(bean, need, factory ? 'factory' : 'class'))
  const type = constructed(bean, entry)
  if (named === undefined && !(factory && method !== undefined))
    linker.fail(invalid(factory ? 'a factory bean needs a method' : 'there is no class or factory'), need)

  const inputs: Node[] = []
  const needOf = (via: string, at: Need['at']): Need => ({ id: need.id, via: slot(need.via, via), at: at ?? need.at })
  const input = (given: Injection, via: string, codec?: Codec): Node => {
    const where = needOf(via, given.at)
    const linked = linker.link(given, where, node, codec)
    const result = codec ? decoded(linker, linked, codec, where) : linked
    inputs.push(result)
    return result
  }

  if (bean.dependsOn)
    for (const target of bean.dependsOn) input({ _tag: 'Ref', target, at: bean.places?.dependsOn }, 'dependsOn')
  const first = inputs.length
  const holder = typeof factory === 'object' ? input(factory, 'factory') : undefined
  // The codecs and names in an entry describe the class or function itself, not a static method of it.
  const described = method === undefined ? entry : undefined
  let positions: number[] | undefined
  if (bean.placedArgs?.length) {
    const isTrusted = !entry && named !== undefined
    const slots = placeArguments(bean, described?.parameters, (error) => isTrusted || linker.fail(error, need))
    for (const [position, { key, value }] of slots)
      input(value, argumentName(key, position), described?.args?.[position])
    positions = [...(holder ? [-1] : []), ...slots.map(([position]) => position)].map((at) => (holder ? at + 1 : at))
  } else
    for (let i = 0; i < bean.args.length; i++)
      input(bean.args[i] as Injection, argumentName(i, i), described?.args?.[i])
  node.firstProperty = inputs.length

  const [call, called]: [Create, unknown?] = type
    ? [(args) => new (type as Constructor)(...args)]
    : factoryCall(linker, bean, entry?.class, holder, placed(bean, need, 'method'))
  const isChecked = !!bean.fromFile
  if (isChecked && !bean.async && isAsyncFunction(called)) linker.fail(undeclaredPromise(need), need)

  const shape = isChecked && type && !linker.options.mayWrap ? linker.shapeOf(type) : undefined
  if (shape)
    for (const key of ['init', 'destroy'] as const) {
      const hook = bean[key]
      if (typeof hook === 'string' && shape.lacks(hook))
        linker.fail(noMethod(`${key} hook`, hook, shape.members), placed(bean, need, key))
    }
  if (bean.type !== undefined) linker.entryOf(bean.type, need)

  const setter = (property: Property, isAutowired: boolean): Setter => {
    const { name, value } = property
    const where = needOf(`property ${name}`, property.at)
    const fault = property.set ? undefined : pathFault(name)
    const head = stepsOf(name)[0]?.[0] ?? name
    if (fault) linker.fail(fault, where)
    else if (shape && [head, accessor('set', head), accessor('get', head)].every(shape.lacks))
      linker.fail(unknownProperty(where, name, head, shape.members), where)
    const { source } = input(value, `property ${name}`, own(described?.properties, name))
    const text = source._tag === 'Text' && !source.as ? source : undefined
    return fault
      ? () => {}
      : setterOf(property, { need: where, isChecked: isChecked || !!property.checked, text, isAutowired })
  }
  const wired = bean.autowire && linker.entryOf(bean.type ?? entry?.type ?? (type as Constructor))
  const setters =
    bean.properties.length || wired
      ? [
          ...bean.properties.map((property) => setter(property, false)),
          ...(wired ? autowired(linker, node, bean, linker.shapeOf(wired.class), entry) : []).map((each) =>
            setter(each, true),
          ),
        ]
      : NO_SETTERS

  const isInOrder = !positions || positions.every((position, index) => position === index)
  const create: Create = isInOrder
    ? call
    : (args) => call(args.map((_, index) => args[positions?.indexOf(index) as number]))
  node.inputs = inputs
  node.isAsync = !!bean.async || (!!bean.init && isAsyncHook(bean.init, type))
  node.mayWait = node.isAsync
  node.compiled = { bean, callee: entry?.class, create, isPlain: !!type && isInOrder, first, setters }
  if (!isInOrder) node.signature = positions
}
