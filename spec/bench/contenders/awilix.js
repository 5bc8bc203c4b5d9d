import { asClass, asFunction, asValue, createContainer, InjectionMode, Lifetime } from 'awilix'
import { adapter, DISPOSE } from '../graphs.js'

const LIFETIMES = { singleton: Lifetime.SINGLETON, prototype: Lifetime.TRANSIENT, scoped: Lifetime.SCOPED }

const resolverOf = (bean) => {
  const { make, needs, recipe, hasInit, disposer, lifetime } = bean
  const options = { lifetime: LIFETIMES[lifetime], ...(disposer && { dispose: DISPOSE[disposer] }) }
  if (hasInit) return asFunction(adapter(bean, needs), options)
  if (recipe === 'object') return asFunction(make, { ...options, injectionMode: InjectionMode.PROXY })
  return recipe === 'class' ? asClass(make, options) : asFunction(make, options)
}

export const wire = (beans) => {
  // CLASSIC is the mode that it recommends on Node, for speed. A factory of one object is what PROXY is for.
  const container = createContainer({ injectionMode: InjectionMode.CLASSIC })
  for (const bean of beans) container.register(bean.id, resolverOf(bean))
  return {
    get: (id) => container.resolve(id),
    open: (user) => (user ? container.createScope().register('user', asValue(user)) : container.createScope()),
    getIn: (scope, id) => scope.resolve(id),
    close: (scope) => scope.dispose(),
  }
}
