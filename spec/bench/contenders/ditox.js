import { createContainer, injectable, injectableClass, token } from 'ditox'
import { adapter } from '../graphs.js'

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
  const tokens = {}
  const scoped = []
  for (const bean of beans) {
    tokens[bean.id] = token(bean.id)
    const options = { scope: SCOPES[bean.lifetime], onRemoved: bean.hasDispose ? (made) => made.dispose() : undefined }
    if (bean.lifetime === 'scoped') scoped.push({ key: tokens[bean.id], factory: factoryOf(bean, tokens), options })
    else container.bindFactory(tokens[bean.id], factoryOf(bean, tokens), options)
  }
  // A scoped value is kept by the container that holds its factory, so each request binds them. Removal cannot wait.
  const request = async (wanted) => {
    const scope = createContainer(container)
    for (const { key, factory, options } of scoped) scope.bindFactory(key, factory, options)
    const bean = scope.resolve(wanted)
    scope.removeAll()
    return bean
  }
  return { get: (key) => container.resolve(key), request, keyOf: (id) => tokens[id] }
}
