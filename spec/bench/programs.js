// The programs of a whole start, by contender and way. Each imports its container and the classes, wires them, builds
// every bean, and exports `get`, through which the result is checked.
const each = (beans, line) => beans.map(line).join('\n')
const quoted = (ids) => ids.map((id) => `'${id}'`)
const classesOf = (beans, folder = '.') => `import { ${beans.map(({ id }) => `C${id}`)} } from '${folder}/beans.js'`

/** These containers build a singleton at its first use. */
const getAll = (beans) => `for (const id of [${quoted(beans.map(({ id }) => id))}]) get(id)`

const definitionsOf = (beans) =>
  `define({\n${each(beans, ({ id, needs }) => `${id}: singleton(C${id}, [${needs.map((need) => `ref('${need}')`)}]),`)}\n})`

/** Nest's program lies in the folder that Nest is installed in. */
export const programOf = (contender, way) =>
  new URL(contender === 'nest' ? 'nest/generated/start.js' : `generated/start/${contender}-${way}.js`, import.meta.url)

export const PROGRAMS = {
  beanfold: {
    code: (beans) => `import { define, orThrow, ref, resolve, singleton } from 'beanfold'
${classesOf(beans)}
const context = orThrow(resolve(${definitionsOf(beans)}))
export const get = (id) => context.beans[id]`,

    run: (beans) => `import { define, ref, singleton } from 'beanfold'
import { run } from 'beanfold/node'
${classesOf(beans)}
const app = ${definitionsOf(beans)}
const context = await new Promise((onStart) => run(app, { onStart }))
export const get = (id) => context.beans[id]`,

    yaml: () => `import { orThrow, resolve } from 'beanfold'
import { loadFile } from 'beanfold/node'
import { classes } from './classes.generated.js'
const context = orThrow(resolve(orThrow(await loadFile(import.meta.dirname + '/app.yaml')()), { classes }))
export const get = (id) => context.beans[id]`,
  },

  inferdi: {
    code: (beans) => `import { Container } from '@inferdi/inferdi'
${classesOf(beans)}
const container = new Container()
${each(beans, ({ id, needs }) => `container.registerClass('${id}', C${id}, [${quoted(needs)}])`)}
export const get = (id) => container.get(id)
${getAll(beans)}`,
  },

  inversify: {
    code: (beans) => `import { Container, decorate, inject, injectable } from 'inversify'
${classesOf(beans)}
const container = new Container({ defaultScope: 'Singleton' })
${each(
  beans,
  ({ id, needs }) => `${each(needs, (need, index) => `decorate(inject('${need}'), C${id}, ${index})`)}
decorate(injectable(), C${id})
container.bind('${id}').to(C${id})`,
)}
export const get = (id) => container.get(id)
${getAll(beans)}`,
  },

  awilix: {
    code: (beans) => `import { asClass, createContainer, InjectionMode } from 'awilix'
${classesOf(beans)}
const container = createContainer({ injectionMode: InjectionMode.CLASSIC })
container.register({\n${each(beans, ({ id }) => `${id}: asClass(C${id}).singleton(),`)}\n})
export const get = (id) => container.resolve(id)
${getAll(beans)}`,
  },

  // With the calls that the compiler emits for its decorators.
  nest: {
    code: (beans) => `import 'reflect-metadata'
import { Injectable, Module } from '@nestjs/common'
import { NestFactory } from '@nestjs/core'
${classesOf(beans, '../../generated/start')}
${each(
  beans,
  ({ id, needs }) => `Reflect.defineMetadata('design:paramtypes', [${needs.map((need) => `C${need}`)}], C${id})
Injectable()(C${id})`,
)}
const classes = { ${beans.map(({ id }) => `${id}: C${id}`)} }
class App {}
Module({ providers: Object.values(classes) })(App)
const context = await NestFactory.createApplicationContext(App, { logger: false })
export const get = (id) => context.get(classes[id])`,
  },

  'by-hand': {
    code: (beans) => `${classesOf(beans)}
${each(beans, ({ id, needs }) => `const ${id} = new C${id}(${needs})`)}
const beans = { ${beans.map(({ id }) => id)} }
export const get = (id) => beans[id]`,
  },
}
