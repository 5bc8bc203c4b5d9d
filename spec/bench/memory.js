// What could run out of memory: a section of very many settings, and a long run of requests.
import * as beanfold from 'beanfold'
import { fromScope, inScope } from 'beanfold/node'
import * as t from 'io-ts'
import { range } from './graphs.js'
import { heap } from './table.js'

const { define, fillPlaceholders, orThrow, ref, resolve, scoped, settings, singleton, source, supplied } = beanfold

export const KEYS = 150_000

const record = { schema: t.record(t.string, t.number), key: (i) => `app.key${i}`, read: Object.values }
const objects = {
  schema: t.record(t.string, t.type({ port: t.number })),
  key: (i) => `app.key${i}.port`,
  read: (section) => Object.values(section).map(({ port }) => port),
}
const list = { schema: t.array(t.number), key: (i) => `app[${i}]`, read: (items) => items }

export const SECTIONS = {
  'a record of numbers': record,
  'a record of objects': objects,
  'a list': list,
  'a record of numbers, all invalid': { ...record, isInvalid: true },
  'a record of objects, all invalid': { ...objects, isInvalid: true },
}

/** Binds one section, and says what came of it. It throws if that is neither the right answer nor `LimitExceeded`. */
export const bindKeys = (name, count) => {
  const { schema, key, read, isInvalid } = SECTIONS[name]
  const values = Object.fromEntries(range(count).map((i) => [key(i), `${isInvalid ? 'no ' : ''}${i}`]))
  const began = performance.now()
  const result = resolve(define({ app: settings('app', schema) }), {
    transformers: [fillPlaceholders([source('many', values)])],
  })
  const time = performance.now() - began
  if (result._tag === 'Right') {
    const numbers = read(result.right.beans.app)
    if (isInvalid || numbers.length !== count || numbers.some((n, i) => n !== i))
      throw new Error('the section is wrong')
    return { time, result: 'every key is read' }
  }
  const tags = [...new Set(result.left.map(({ _tag }) => _tag))]
  if (tags.some((tag) => tag !== 'LimitExceeded' && !(isInvalid && tag === 'TypeMismatch'))) throw new Error(`${tags}`)
  const errors = result.left.length.toLocaleString('en')
  return { time, result: `${errors} × ${tags.map((tag) => `\`${tag}\``).join(' or ')}` }
}

export const REQUESTS = 500_000

let open = 0
class Session {
  constructor(user) {
    this.user = user
    open++
  }
}
class Named extends Session {
  close() {
    open--
  }
}
class Disposable extends Session {
  [Symbol.dispose]() {
    open--
  }
}
class AsyncDisposable extends Session {
  async [Symbol.asyncDispose]() {
    open--
  }
}
class Failing {
  constructor() {
    throw new Error('down')
  }
}

const byHand = (id, tag) => async (context, user) => {
  const scope = orThrow(context.scope({ user }))
  const result = scope.get(id)
  orThrow(await scope.close())
  return result._tag === tag
}

/** Each is one request, and says whether it went as it should. */
export const SOAKS = {
  'disposal by name': byHand('named', 'Right'),
  '`Symbol.dispose`': byHand('disposable', 'Right'),
  '`Symbol.asyncDispose`': byHand('asyncDisposable', 'Right'),
  '`inScope` and `fromScope`': async (context, user) =>
    orThrow(await inScope(context, { user }, () => context.beans.current().user)()) === user,
  'a bean that fails': byHand('failing', 'Left'),
}

/** The bytes by which the heap grows over `count` requests, after a warm-up. */
export const soak = async (name, count) => {
  const context = orThrow(
    resolve(
      define({
        user: supplied(),
        named: scoped(Named, [ref('user')], { destroy: 'close' }),
        disposable: scoped(Disposable, [ref('user')]),
        asyncDisposable: scoped(AsyncDisposable, [ref('user')]),
        failing: scoped(Failing, [ref('disposable')]),
        ...(name.includes('fromScope') && { current: singleton(Object, [fromScope(ref('named'))]) }),
      }),
    ),
  )
  const serve = async (requests) => {
    for (let id = 0; id < requests; id++)
      if (!(await SOAKS[name](context, { id })) || open) throw new Error(`${name}: a request went wrong`)
    return heap()
  }
  const before = await serve(count / 10)
  const after = await serve(count)
  // The context is used after that, so that what it keeps could not be collected.
  orThrow(await context.close())
  return after - before
}
