import { Container, decorate, inject, injectable } from 'inversify'
import { adapter, DISPOSE } from '../graphs.js'

/** Gives the function that binds a bean in a container. */
const binderOf = (bean) => {
  const { id, make, needs, recipe, lifetime, hasInit, disposer } = bean
  if (recipe === 'class') {
    for (const [index, need] of needs.entries()) decorate(inject(need), make, index)
    decorate(injectable(), make)
  }
  const factory = recipe === 'object' ? adapter({ ...bean, hasInit: false }, needs) : make
  const activate = (_context, made) => {
    made.init()
    return made
  }
  return (container) => {
    const bound = recipe === 'class' ? container.bind(id).to(make) : container.bind(id).toResolvedValue(factory, needs)
    const binding = lifetime === 'prototype' ? bound.inTransientScope() : bound.inSingletonScope()
    if (hasInit) binding.onActivation(activate)
    if (disposer) binding.onDeactivation(DISPOSE[disposer])
  }
}

export const wire = (beans, { options }) => {
  const container = new Container(options)
  const scoped = []
  for (const bean of beans) {
    if (bean.lifetime === 'scoped') scoped.push(binderOf(bean))
    else binderOf(bean)(container)
  }
  return {
    get: (id) => container.get(id),
    getAsync: (id) => container.getAsync(id),
    // Its request scope lasts for one `get` and disposes nothing, so a scope that can be closed is a child container.
    open: (user) => {
      const child = new Container({ ...options, parent: container })
      if (user) child.bind('user').toConstantValue(user)
      for (const bind of scoped) bind(child)
      return child
    },
    getIn: (child, id) => child.get(id),
    getAsyncIn: (child, id) => child.getAsync(id),
    close: (child) => child.unbindAllAsync(),
  }
}
