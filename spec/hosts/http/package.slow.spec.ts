import { cpSync, mkdirSync, symlinkSync } from 'node:fs'
import { dirname, join } from 'node:path'
import { inPairs, installed, project, STRICT } from '../../package/installed.js'
import { equal, folder, node, ROOT, suite } from '../../support.js'

const START = `import { define, orThrow, ref, resolve, scoped, singleton, supplied } from 'beanfold'
import { fromScope, inScope } from 'beanfold/node'
class Visit { constructor(readonly user: string) {} }
class Greeter { constructor(readonly visit: () => Visit) {} }
const context = orThrow(resolve(define({
  user: supplied<string>(), visit: scoped(Visit, [ref('user')]), greeter: singleton(Greeter, [fromScope(ref('visit'))]),
})))
export const job = async (): Promise<string> => orThrow(await inScope(context, { user: 'a' }, (scope) => scope.get('visit'))()).user
// @ts-expect-error
inScope(context, {}, () => 1)
`

/** For each framework: the packages that its user has, and a program. */
const USERS = {
  hono: [
    ['hono'],
    `import { honoScopes } from 'beanfold/http'
    import { Hono } from 'hono'
    new Hono().use(honoScopes(context, (c) => ({ user: c.req.path }))).get('/', (c) => {
      // @ts-expect-error
      c.var.scope.get('nope')
      return c.text(orThrow(c.var.scope.get('visit')).user)
    })
    // @ts-expect-error
    honoScopes(context, () => ({ user: 1 }))
    // @ts-expect-error
    honoScopes(context)
    honoScopes(orThrow(resolve(define({}))))`,
  ],
  fastify: [
    ['fastify'],
    `import { fastifyScopes } from 'beanfold/http'
    import Fastify from 'fastify'
    Fastify().register(fastifyScopes(context, async (request) => ({ user: request.url })))
    // @ts-expect-error
    fastifyScopes(context, (request) => ({ user: request.nope }))`,
  ],
  express: [
    ['express', '@types/express'],
    `import { expressScopes } from 'beanfold/http'
    import express from 'express'
    const scopes = expressScopes(context, (request) => ({ user: request.path }))
    express().use(scopes).use('/a', scopes).get('/:id', scopes, (request, response) => {
      // @ts-expect-error
      response.locals.scope.get('nope')
      response.send(orThrow(response.locals.scope.get('visit')).user + request.params.id)
    })`,
  ],
}

/** A project with the packed package, and no others but these and the required peers. */
const having = (names, files) => {
  const cwd = folder({ 'package.json': '{ "type": "module" }', ...files })
  cpSync(join(installed().home, 'node_modules/beanfold'), join(cwd, 'node_modules/beanfold'), { recursive: true })
  for (const name of ['fp-ts', 'io-ts', '@types/node', ...names]) {
    mkdirSync(dirname(join(cwd, 'node_modules', name)), { recursive: true })
    symlinkSync(join(ROOT, 'node_modules', name), join(cwd, 'node_modules', name))
  }
  return cwd
}

suite('beanfold/http as a package', (test) => {
  test('is typed for a user of one framework, with every declaration checked', async () => {
    const tsc = join(ROOT, 'node_modules/typescript/bin/tsc')
    const results = await inPairs(Object.values<any>(USERS), async ([names, program]) => {
      const cwd = having(names, { 'a.ts': START + program })
      return (await node([tsc, ...STRICT, '--noEmit', '--lib', 'esnext,dom', 'a.ts'], { cwd }).done).stdout
    })
    equal(results, ['', '', ''])
  })

  test("keeps the scope current for a stream, with the Response that Hono's server puts in place of Node's", async () => {
    const program = `import { serve } from '@hono/node-server'
      import { define, orThrow, ref, resolve, supplied } from 'beanfold'
      import { honoScopes } from 'beanfold/http'
      import { fromScope } from 'beanfold/node'
      import { Hono } from 'hono'
      const context = orThrow(resolve(define({ user: supplied(), current: fromScope(ref('user')) })))
      const user = orThrow(context.get('current'))
      let left = 5
      const pull = (controller) => (left-- ? controller.enqueue(Buffer.from(user())) : controller.close())
      const app = new Hono()
        .use(honoScopes(context, () => ({ user: 'a' })))
        .get('/', (c) => c.body(new ReadableStream({ pull }, { highWaterMark: 0 })))
      const server = serve({ fetch: app.fetch, hostname: '127.0.0.1', port: 0 }, async ({ port }) => {
        console.log(await (await fetch('http://127.0.0.1:' + port)).text())
        server.close()
      })`
    equal(await project({ 'a.js': program }).run(['a.js']).done, { code: 0, stdout: 'aaaaa\n', stderr: '' })
  })

  test('loads with no framework installed', async () => {
    const cwd = having([], {
      'a.cjs':
        "import('beanfold/http').then((http) => console.log(typeof http.honoScopes, typeof require('beanfold/http').expressScopes))",
    })
    equal(await node(['a.cjs'], { cwd }).done, { code: 0, stdout: 'function function\n', stderr: '' })
  })
})
