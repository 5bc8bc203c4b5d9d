import { define, defineModule, fillPlaceholders, placeholder, ref, required, resolve, singleton, value } from 'beanfold'
import { logged, right, Thing } from '../../support.js'

export class Pool extends Thing {}
export class Repo extends Thing {}
export class Cached extends Thing {}

export const logging = define({ log: value('L') })

/** A module with a private pool, whose starts and stops are noted in `events`. */
export const storageWith = (events: string[] = []) =>
  defineModule(
    'storage',
    {
      log: required(),
      pool: singleton(Pool, [placeholder('db.url', { default: 'local' })], logged(events, 'pool')),
      repo: singleton(Repo, [ref('pool'), ref('log')], logged(events, 'repo')),
    },
    { exports: ['repo'] },
  )

export const storage = storageWith()

/** What `storage` exports. */
export const repoOn = (url) => new Repo(new Pool(url), 'L')

export const resolveWith = (definitions, settings = {}, options = {}) =>
  resolve(definitions, { transformers: [fillPlaceholders([settings])], ...options })

export const beansOf = (definitions, settings?, options?): any => ({
  ...right(resolveWith(definitions, settings, options)).beans,
})
