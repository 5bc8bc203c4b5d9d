import { Container } from '@inferdi/inferdi'
import { adapter } from '../graphs.js'

const KINDS = { singleton: 'singleton', prototype: 'transient', scoped: 'scoped' }

export const wire = (beans, { options }) => {
  // Its checks for cycles and lifetimes are on by default. It finds a `dispose` method and both symbols by itself.
  const container = new Container(options)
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
  return {
    get: (id) => container.get(id),
    open: (user) => (user ? container.createScope().registerValue('user', user) : container.createScope()),
    getIn: (scope, id) => scope.get(id),
    close: (scope) => scope.dispose(),
  }
}
