// Where a decorator stands, under either kind of decorators.
import { INJECTED, METHOD_BEANS, metadataKey } from '../../dialect/decorated.js'
import { entriesOfMethods } from './components.js'
import { DESCRIPTION, type Description, type Holder, type Member } from './description.js'
import { injectedInto } from './members.js'

const descriptionIn = (metadata: Holder): Description => {
  if (!Object.hasOwn(metadata, DESCRIPTION)) {
    metadata[DESCRIPTION] = { components: [], injections: [], beans: [], misplaced: [] }
    metadata[INJECTED] = injectedInto
    metadata[METHOD_BEANS] = entriesOfMethods
  }
  return metadata[DESCRIPTION] as Description
}

const calling =
  (methodOf: (instance: unknown) => unknown): Member['set'] =>
  (instance, value) =>
    void Reflect.apply(methodOf(instance) as () => unknown, instance, [value])

/** Reads a decorator's arguments, standard or `experimentalDecorators`: the class's record, and the member unless it is the class. */
export const siteOf = (
  target: unknown,
  context: unknown,
  descriptor?: PropertyDescriptor,
): readonly [Description, Member | undefined] => {
  if (typeof context === 'object' && context) {
    const standard = context as DecoratorContext
    const description = descriptionIn(standard.metadata as Holder)
    if (standard.kind === 'class') {
      description.name = standard.name
      return [description, undefined]
    }
    const { name, kind, access } = standard
    const { get, set } = access as { get: (instance: unknown) => unknown; set: Member['set'] }
    return [
      description,
      {
        name,
        kind,
        isStatic: standard.static,
        isPrivate: standard.private,
        set: kind === 'method' ? calling(get) : set,
      },
    ]
  }
  const isStatic = typeof target === 'function'
  const type = (isStatic ? target : (target as object).constructor) as unknown as Holder
  if (!Object.hasOwn(type, metadataKey())) Object.defineProperty(type, metadataKey(), { value: {}, configurable: true })
  const description = descriptionIn(type[metadataKey()] as Holder)
  if (context === undefined && descriptor === undefined) return [description, undefined]
  const name = context as symbol
  const kind =
    typeof descriptor === 'number' ? 'parameter' : typeof descriptor?.value === 'function' ? 'method' : 'field'
  const assign: Member['set'] = (instance, value) => void Reflect.set(instance as object, name, value)
  const set = kind === 'method' ? calling((instance) => (instance as Holder)[name]) : assign
  return [description, { name: name ?? 'constructor', kind, isStatic, isPrivate: false, set }]
}
