import { asClass, asFunction, createContainer, InjectionMode, Lifetime } from 'awilix'
import { adapter } from '../graphs.js'

const LIFETIMES = { singleton: Lifetime.SINGLETON, prototype: Lifetime.TRANSIENT, scoped: Lifetime.SCOPED }

const resolverOf = (bean) => {
  const { make, needs, recipe, hasInit, hasDispose, lifetime } = bean
  const options = { lifetime: LIFETIMES[lifetime], ...(hasDispose && { dispose: (made) => made.dispose() }) }
  if (hasInit) return asFunction(adapter(bean, needs), options)
  if (recipe === 'object') return asFunction(make, { ...options, injectionMode: InjectionMode.PROXY })
  return recipe === 'class' ? asClass(make, options) : asFunction(make, options)
}

export const wire = (beans) => {
  // CLASSIC is the mode that it recommends on Node, for speed. A factory of one object is what PROXY is for.
  const container = createContainer({ injectionMode: InjectionMode.CLASSIC })
  for (const bean of beans) container.register(bean.id, resolverOf(bean))
  const request = async (id) => {
    const scope = container.createScope()
    const bean = scope.resolve(id)
    await scope.dispose()
    return bean
  }
  return { get: (id) => container.resolve(id), request }
}
