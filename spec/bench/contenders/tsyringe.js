import 'reflect-metadata'
import { container, inject, injectable, Lifecycle } from 'tsyringe'

const LIFETIMES = { singleton: Lifecycle.Singleton, prototype: Lifecycle.Transient, scoped: Lifecycle.ContainerScoped }

export const wire = (beans) => {
  for (const { id, type, lifetime, needs } of beans) {
    // The calls that the compiler emits for its decorators.
    Reflect.defineMetadata(
      'design:paramtypes',
      needs.map(() => Object),
      type,
    )
    for (const [index, need] of needs.entries()) inject(need)(type, undefined, index)
    injectable()(type)
    container.register(id, { useClass: type }, { lifecycle: LIFETIMES[lifetime] })
  }
  return { get: (id) => container.resolve(id), inScope: (id) => container.createChildContainer().resolve(id) }
}
