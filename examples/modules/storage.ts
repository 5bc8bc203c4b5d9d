import { defineModule, factory, ref, refs, required, settings, singleton } from 'beanfold'
import * as t from 'io-ts'
import type { Logger } from './logging.js'

/** Stands for a pool of database connections. */
class Pool {
  readonly rows: string[] = []
  constructor(
    readonly options: { url: string },
    readonly log: Logger,
  ) {
    log.info(`open ${options.url}`)
  }
  close() {
    this.log.info(`close ${this.options.url}`)
  }
}

export interface Repo {
  add(row: string): void
  has(row: string): boolean
}

const makeRepo = ({ pool, log }: { pool: Pool; log: Logger }): Repo => ({
  add: (row) => {
    log.info(`insert ${row} into ${pool.options.url}`)
    pool.rows.push(row)
  },
  has: (row) => {
    log.info(`select ${row} from ${pool.options.url}`)
    return pool.rows.includes(row)
  },
})

export const storage = defineModule(
  'storage',
  {
    log: required<Logger>(),
    pool: singleton(Pool, [settings('db', t.type({ url: t.string })), ref('log')], { destroy: 'close' }),
    repo: singleton(factory(makeRepo), [refs('pool', 'log')]),
  },
  { exports: ['repo'] },
)
