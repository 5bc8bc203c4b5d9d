import { inPairs, project, STRICT } from '../../package/installed.js'
import { equal, suite } from '../../support.js'

const RIGHT = `import { define, orThrow, ref, resolve, singleton, supplied, task } from 'beanfold'
import { expressScopes, fastifyScopes, honoScopes } from 'beanfold/http'
import { fromScope, inScope, run } from 'beanfold/node'
import * as E from 'fp-ts/lib/Either.js'
import * as TE from 'fp-ts/lib/TaskEither.js'
class Log { constructor(readonly role: () => string | undefined) {} flush = () => TE.right(1) }
class Strict { constructor(readonly role: () => string) {} }
class Later { constructor(readonly role: () => Promise<string | undefined>) {} }
const role = supplied<'staff' | 'guest'>()
const app = define({
  role,
  note: supplied<string>({ optional: true }),
  log: singleton(Log, [fromScope(ref('role'), { optional: true })]),
  strict: singleton(Strict, [fromScope(ref('role'), { optional: false })]),
  later: singleton(Later, [fromScope(ref('role'), { optional: true, async: true })]),
})
// @ts-expect-error
resolve(define({ role, strict: singleton(Strict, [fromScope(ref('role'), { optional: true })]) }))
const context = orThrow(resolve(app))
run(app, { onStart: task(({ beans }) => beans.log.flush()), beforeClose: async ({ beans }) => beans.log.role() })
run(app, { onStart: () => () => {}, beforeClose: ({ beans }) => beans.log.flush()() })
// @ts-expect-error
run(app, { beforeClose: task(({ beans }) => beans.nope.flush()) })
export const count: TE.TaskEither<unknown, number> = inScope(context, { role: 'staff' }, task((scope) => scope.beans.log.flush()))
honoScopes(context, () => ({ role: 'staff' }))
honoScopes(context, async (c) => ({ role: c.req.path ? 'staff' : 'guest', note: c.req.path }))
fastifyScopes(context, (request) => (request.url ? E.right({ role: 'staff' as const }) : E.left('no')))
expressScopes(context, task((request) => TE.right({ role: 'staff' as const, note: request.path })))
// @ts-expect-error
honoScopes(context, () => ({ role: 'king' }))
// @ts-expect-error
honoScopes(context, task(() => TE.right({ role: 1 })))
`

const UNMARKED = [
  'run(app, { onStart: ({ beans }) => beans.log.flush() })',
  'run(app, { beforeClose: async ({ beans }) => beans.log.flush() })',
  'run(app, { beforeClose: () => () => E.left(1) })',
  "honoScopes(context, () => TE.right({ role: 'staff' as const }))",
  'fastifyScopes(orThrow(resolve(define({}))), (request) => TE.right({ url: request.url }))',
  "expressScopes(context, () => ({ role: 'staff' }), { onCloseError: (errors) => TE.left(errors) })",
]

suite("the types of the hosts' callbacks", (test) => {
  test('both compilers take right ones, and name task for an effect that would never run', async () => {
    const { tsc } = project({ 'a.ts': RIGHT + UNMARKED.join('\n') })
    const first = RIGHT.split('\n').length
    await inPairs(['typescript', 'typescript-5'], async (compiler) => {
      const { stdout } = await tsc(compiler, ...STRICT, '--noEmit', '--skipLibCheck', 'a.ts')
      const errors = stdout.split(/^a\.ts\(/m).slice(1)
      equal(
        errors.map((error) => (error.includes('Wrap the callback in task(') ? Number.parseInt(error, 10) : error)),
        UNMARKED.map((_, index) => first + index),
      )
    })
  })
})
