import { Container, decorate, inject, injectable } from 'inversify'

export const wire = (beans, options) => {
  const container = new Container(options)
  for (const { id, type, lifetime, needs } of beans) {
    for (const [index, need] of needs.entries()) decorate(inject(need), type, index)
    decorate(injectable(), type)
    if (lifetime === 'singleton') container.bind(id).to(type).inSingletonScope()
    else if (lifetime === 'prototype') container.bind(id).to(type).inTransientScope()
  }
  const scoped = beans.filter(({ lifetime }) => lifetime === 'scoped')
  // Its request scope lasts for one `get`, so a scope that outlives a lookup is a child container.
  const inScope = (id) => {
    const child = new Container({ ...options, parent: container })
    for (const bean of scoped) child.bind(bean.id).to(bean.type).inSingletonScope()
    return child.get(id)
  }
  return { get: (id) => container.get(id), inScope }
}
