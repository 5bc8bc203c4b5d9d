// Spring's two kinds of post-processor, as a transformer and an instance processor.

import * as E from 'fp-ts/lib/Either.js'
import { inOrder } from '../../definitions/data.js'
import { unawaited } from '../../definitions/effects.js'
import type { Definitions, Entry } from '../../definitions/records.js'
import { messageOf } from '../../errors/causes.js'
import { blame, type Errors, invalid } from '../../errors/errors.js'
import { raised } from '../../errors/raise.js'
import { failure } from '../../errors/result.js'
import { methodOf } from '../../resolver/language/members.js'
import type { Processor } from '../../resolver/language/processors.js'
import type { Transformer } from '../../transformers/transformer.js'
import { activeDefinitions, edited } from './registry.js'

/** The methods of a post-processor of definitions, and of one of beans, in the order of their calls. */
export const ON_DEFINITIONS = ['postProcessBeanDefinitionRegistry', 'postProcessBeanFactory']
export const ON_BEANS = ['postProcessBeforeInitialization', 'postProcessAfterInitialization'] as const

const call = (target: unknown, name: string, ...args: unknown[]): unknown =>
  unawaited(methodOf(target, name)?.apply(target, args), name)

const orderOf = (target: unknown): number | undefined => (call(target, 'getOrder') ?? undefined) as number | undefined

/** A processor that calls a `BeanPostProcessor`. A result of `null` keeps the bean, as it does from Spring 5 on. */
export const asProcessor = (target: unknown): Processor => {
  // In Spring a factory bean goes by the name of its product, and the product is only seen after its initialization.
  const products = new Set<string>()
  return {
    order: orderOf(target),
    beforeInit: (bean, id) => {
      if (products.has(id)) return undefined
      if (id.startsWith('&')) products.add(id.slice(1))
      return call(target, ON_BEANS[0], bean, id.replace(/^&/, '')) ?? undefined
    },
    afterInit: (bean, id) => call(target, ON_BEANS[1], bean, id.replace(/^&/, '')) ?? undefined,
  }
}

/** Each post-processor that has run stays as its bean, so that it is not built a second time. */
const withInstances = (definitions: Definitions, instances: ReadonlyMap<string, unknown>): Definitions => ({
  ...definitions,
  entries: definitions.entries.map(
    (entry): Entry =>
      entry._tag === 'Definition' && instances.has(entry.id)
        ? { ...entry, bean: { _tag: 'Value', value: instances.get(entry.id) }, replaces: entry.bean }
        : entry,
  ),
})

const REGISTRY_HINT =
  'The registry has only the methods of the type BeanRegistry. Inject the beans that you need, or write a transformer.'

/** A transformer that runs each `BeanFactoryPostProcessor` among these beans, in the order of `getOrder`. */
export const asTransformer =
  (beans: ReadonlyMap<string, unknown>): Transformer =>
  (definitions) => {
    // A profile may have removed one, or put a bean of another class under its id.
    const byId = activeDefinitions(definitions)
    const found = [...beans].filter(([id, bean]) => byId.has(id) && ON_DEFINITIONS.some((name) => methodOf(bean, name)))
    const sorted = inOrder(found, ([, bean]) => orderOf(bean))
    let current = definitions
    for (const via of ON_DEFINITIONS)
      for (const [id, bean] of sorted.filter(([, each]) => methodOf(each, via))) {
        const at = byId.get(id)?.at
        try {
          current = edited(current, at, (registry) => call(bean, via, registry))
        } catch (cause) {
          const hint = / is not a function/.test(messageOf(cause)) ? REGISTRY_HINT : undefined
          const errors: Errors = raised(cause) ?? [invalid(messageOf(cause), { hint })]
          return failure(errors.map((error) => blame(error, { id, via, at })))
        }
      }
    return E.right(withInstances(current, new Map(found)))
  }
