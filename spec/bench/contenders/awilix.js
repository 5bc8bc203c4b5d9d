import { asClass, createContainer, InjectionMode, Lifetime } from 'awilix'

const LIFETIMES = { singleton: Lifetime.SINGLETON, prototype: Lifetime.TRANSIENT, scoped: Lifetime.SCOPED }

export const wire = (beans) => {
  // CLASSIC is the mode that it recommends on Node, for speed.
  const container = createContainer({ injectionMode: InjectionMode.CLASSIC })
  for (const { id, type, lifetime } of beans) container.register(id, asClass(type, { lifetime: LIFETIMES[lifetime] }))
  return { get: (id) => container.resolve(id), inScope: (id) => container.createScope().resolve(id) }
}
