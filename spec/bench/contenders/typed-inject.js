import { createInjector, Scope } from 'typed-inject'

const provide = (injector, { id, type, lifetime }) =>
  injector.provideClass(id, type, lifetime === 'prototype' ? Scope.Transient : Scope.Singleton)

export const wire = (beans) => {
  for (const { type, needs } of beans) type.inject = needs
  const scoped = beans.filter(({ lifetime }) => lifetime === 'scoped')
  const root = beans.filter(({ lifetime }) => lifetime !== 'scoped').reduce(provide, createInjector())
  return { get: (id) => root.resolve(id), inScope: (id) => scoped.reduce(provide, root).resolve(id) }
}
