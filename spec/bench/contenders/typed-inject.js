import { createInjector, Scope } from 'typed-inject'
import { adapter } from '../graphs.js'

/** Gives the function that adds a bean to a chain of injectors. It finds a `dispose` method by itself. */
const providerOf = (bean) => {
  const { id, needs, recipe, hasInit, lifetime } = bean
  const make = hasInit || recipe === 'object' ? adapter(bean, needs) : bean.make
  const scope = lifetime === 'prototype' ? Scope.Transient : Scope.Singleton
  make.inject = needs
  return recipe === 'class' && !hasInit
    ? (injector) => injector.provideClass(id, make, scope)
    : (injector) => injector.provideFactory(id, make, scope)
}

const provided = (providers, injector) => providers.reduce((last, provide) => provide(last), injector)

export const wire = (beans) => {
  const scoped = beans.filter(({ lifetime }) => lifetime === 'scoped').map(providerOf)
  const root = provided(beans.filter(({ lifetime }) => lifetime !== 'scoped').map(providerOf), createInjector())
  return {
    get: (id) => root.resolve(id),
    open: (user) => {
      const first = root.createChildInjector()
      return { first, last: provided(scoped, user ? first.provideValue('user', user) : first) }
    },
    getIn: ({ last }, id) => last.resolve(id),
    close: ({ first }) => first.dispose(),
  }
}
