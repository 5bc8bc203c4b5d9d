import { type ClassEntry, type Classes, constructed, entryIn } from '../definitions/classes.js'
import { inOrder, isObject, pushTo } from '../definitions/data.js'
import type { Bean, Class, Injection } from '../definitions/records.js'
import { type BeanError, invalid } from '../errors/errors.js'
import { quote } from '../errors/report.js'
import { suggester } from '../errors/suggest.js'
import type { LinkOptions } from './linker.js'
import type { Catalog, Node } from './node.js'

const usable = (classes: Classes | undefined, name: Bean['class' | 'factory']): ClassEntry | undefined => {
  const entry = typeof name === 'string' ? entryIn(classes, name) : typeof name === 'function' && { class: name }
  return entry && 'class' in entry ? entry : undefined
}

/** The prototype that a bean is known to have before it is built. */
const prototypeOf = (source: Injection | undefined, classes: Classes | undefined): unknown => {
  if (source?._tag === 'Value') return isObject(source.value) && Object.getPrototypeOf(source.value)
  if (source?._tag !== 'Bean' || source.findByClass === false) return undefined
  const entry = usable(classes, source.factory ?? source.class)
  const type = usable(classes, source.type)?.class ?? constructed(source, entry) ?? (!source.method && entry?.type)
  return (type as Class | undefined)?.prototype
}

const lineOf = (catalog: Catalog | undefined): Catalog[] => (catalog ? [...lineOf(catalog.parent), catalog] : [])

export const catalogOf = (
  named: ReadonlyMap<string, Node>,
  templates: ReadonlySet<string>,
  replaced: ReadonlyMap<Node, Injection>,
  { classes, parent }: LinkOptions,
): Catalog => {
  const traitsOf = (node: Node): Partial<Bean> =>
    (replaced.has(node) ? { ...replaced.get(node), ...node.source } : node.source) as Partial<Bean>
  let isUncertain: boolean | undefined
  // Keyed by tag, and by each prototype on a bean's chain. Most applications never need it.
  let index: Map<unknown, Node[]> | undefined
  const indexed = (): Map<unknown, Node[]> => {
    const found = new Map<unknown, Node[]>()
    for (const node of named.values()) {
      const keys = new Set<unknown>(traitsOf(node).tags)
      for (const start of [prototypeOf(node.source, classes), prototypeOf(replaced.get(node), classes)])
        for (let link = start; isObject(link); link = Object.getPrototypeOf(link)) keys.add(link)
      for (const key of keys) pushTo(found, key, node)
    }
    return found
  }
  const suggest = suggester(() => lineOf(catalog).flatMap((each) => [...each.named.keys()]))
  const catalog: Catalog = {
    level: parent ? parent.level + 1 : 0,
    scopedSlots: parent?.scopedSlots ?? 0,
    parent,
    named,
    traitsOf,
    // The first bean of a class that was given no id also answers to the name of the class.
    byId: (id) => named.get(id) ?? parent?.byId(id) ?? named.get(`${id}#0`),
    matching: (target) => {
      index ??= indexed()
      return index.get(typeof target === 'string' ? target : target.prototype) ?? []
    },
    hasUnknownClass: () => {
      isUncertain ??= [...named.values()].some(
        ({ source }) =>
          (source._tag === 'Broken' && !source.wasText) ||
          ('class' in source && source.class && !usable(classes, source.class)),
      )
      return isUncertain
    },
    missing: (id) =>
      templates.has(id)
        ? invalid(`${quote(id)} is abstract, so it can only be a parent`)
        : { _tag: 'MissingBean', id, neededBy: [], suggestion: suggest(id) },
  }
  return catalog
}

/** Every bean of a class or with a tag, those of parents too unless shadowed, in order. A bean never collects itself. */
export const everyOf = (catalog: Catalog, target: Class | string, asker?: Node): Node[] => {
  const line = lineOf(catalog)
  const found = line.flatMap((each) => each.matching(target))
  return inOrder(
    found.filter((node) => node !== asker && catalog.byId(node.id) === node),
    (node) => line[node.level]?.traitsOf(node).order,
  )
}

/** The one bean of a class, from the nearest context that has any. A bean gets itself only if there is no other. */
export const oneOf = (catalog: Catalog, type: Class, asker?: Node): Node | BeanError => {
  for (const each of lineOf(catalog).reverse()) {
    const found = each.matching(type).filter((node) => node !== asker && catalog.byId(node.id) === node)
    const primaries = found.filter((node) => each.traitsOf(node).primary)
    const best = primaries.length ? primaries : found
    if (best.length > 1)
      return { _tag: 'AmbiguousBean', id: type.name, candidates: best.map(({ id }) => id), neededBy: [] }
    if (best[0]) return best[0]
  }
  if (asker && catalog.matching(type).includes(asker)) return asker
  const hint = 'A bean made by a factory is found by class only if it declares its type.'
  return { _tag: 'MissingBean', id: type.name, byClass: true, neededBy: [], hint }
}
