import 'reflect-metadata'
import { container, inject, injectable, instancePerContainerCachingFactory, Lifecycle } from 'tsyringe'
import { adapter, written } from '../graphs.js'

const LIFETIMES = { singleton: Lifecycle.Singleton, prototype: Lifecycle.Transient, scoped: Lifecycle.ContainerScoped }

const registerClass = (token, { make, needs, lifetime }) => {
  // The calls that the compiler emits for its decorators.
  Reflect.defineMetadata(
    'design:paramtypes',
    needs.map(() => Object),
    make,
  )
  for (const [index, need] of needs.entries()) inject(need)(make, undefined, index)
  injectable()(make)
  container.register(token, { useClass: make }, { lifecycle: LIFETIMES[lifetime] })
}

const registerFactory = ({ id, lifetime }, factory) =>
  container.register(id, { useFactory: lifetime === 'scoped' ? instancePerContainerCachingFactory(factory) : factory })

export const wire = (beans) => {
  for (const bean of beans) {
    if (bean.disposer) {
      // It disposes only what it constructs, so the class has a token of its own, and a factory calls `init`.
      registerClass(bean.make, bean)
      const source = `(c) => { const ${bean.id} = c.resolve(type); ${bean.id}.init(); return ${bean.id} }`
      registerFactory(bean, written(source, { type: bean.make }))
    } else if (bean.recipe === 'class' && !bean.hasInit) registerClass(bean.id, bean)
    else
      registerFactory(
        bean,
        adapter(bean, 'c', (need) => `c.resolve('${need}')`),
      )
  }
  return {
    get: (id) => container.resolve(id),
    open: (user) =>
      user ? container.createChildContainer().registerInstance('user', user) : container.createChildContainer(),
    getIn: (scope, id) => scope.resolve(id),
    close: (scope) => scope.dispose(),
  }
}
