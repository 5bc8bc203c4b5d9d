import { Container } from '@inferdi/inferdi'
import { adapter } from '../graphs.js'

const KINDS = { singleton: 'singleton', prototype: 'transient', scoped: 'scoped' }

export const wire = (beans) => {
  // Its checks for cycles and lifetimes are on by default. It finds a `dispose` method by itself.
  const container = new Container()
  for (const bean of beans) {
    const { id, make, needs, recipe, hasInit, lifetime } = bean
    if (recipe === 'class' && !hasInit) container.registerClass(id, make, needs, KINDS[lifetime])
    else
      container.registerFactory(
        id,
        adapter(bean, 'c', (need) => `c.get('${need}')`),
        KINDS[lifetime],
      )
  }
  const request = async (id) => {
    const scope = container.createScope()
    const bean = scope.get(id)
    await scope.dispose()
    return bean
  }
  return { get: (id) => container.get(id), request }
}
