import { createContainer, injectable, injectableClass, token } from 'ditox'
import { adapter, DISPOSE } from '../graphs.js'

const SCOPES = { singleton: 'singleton', prototype: 'transient', scoped: 'scoped' }

/** With the helpers that its README uses. */
const withHelpers = (bean, tokens) => {
  const { make, needs, recipe, hasInit } = bean
  const needed = needs.map((need) => tokens[need])
  if (hasInit) return injectable(adapter(bean, needs), ...needed)
  if (recipe === 'object') return injectable(make, Object.fromEntries(needs.map((need) => [need, tokens[need]])))
  return recipe === 'class' ? injectableClass(make, ...needed) : injectable(make, ...needed)
}

export const wire = (beans, { factoryOf = withHelpers }) => {
  const container = createContainer()
  const tokens = { user: token('user') }
  const scoped = []
  for (const bean of beans) {
    tokens[bean.id] = token(bean.id)
    const options = { scope: SCOPES[bean.lifetime], onRemoved: DISPOSE[bean.disposer] }
    if (bean.lifetime === 'scoped') scoped.push({ key: tokens[bean.id], factory: factoryOf(bean, tokens), options })
    else container.bindFactory(tokens[bean.id], factoryOf(bean, tokens), options)
  }
  return {
    keyOf: (id) => tokens[id],
    get: (key) => container.resolve(key),
    // A scoped value is kept by the container that holds its factory, so each request binds them.
    open: (user) => {
      const scope = createContainer(container)
      if (user) scope.bindValue(tokens.user, user)
      for (const { key, factory, options } of scoped) scope.bindFactory(key, factory, options)
      return scope
    },
    getIn: (scope, key) => scope.resolve(key),
    close: (scope) => scope.removeAll(),
  }
}
