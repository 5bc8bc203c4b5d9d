import { AsyncLocalStorage } from 'node:async_hooks'
import { PGlite, type Transaction } from '@electric-sql/pglite'
import { intercept, type Processor } from 'beanfold'
import type { DbSettings } from './settings.js'

export class Database {
  readonly #postgres: PGlite
  readonly #current = new AsyncLocalStorage<Transaction>()

  constructor(postgres: PGlite) {
    this.#postgres = postgres
  }

  static async open({ location }: DbSettings): Promise<Database> {
    return new Database(await PGlite.create(location))
  }

  /** Runs inside the caller's transaction, if there is one. */
  async query<Row>(sql: string, ...parameters: unknown[]): Promise<Row[]> {
    return (await (this.#current.getStore() ?? this.#postgres).query<Row>(sql, parameters)).rows
  }

  async transaction(work: () => unknown): Promise<unknown> {
    if (this.#current.getStore()) return work()
    return this.#postgres.transaction(async (transaction) => this.#current.run(transaction, work))
  }

  close(): Promise<void> {
    return this.#postgres.close()
  }
}

/** Makes a transaction of every method call on the beans whose id matches. */
export const transactional = (db: Database, pattern: string): Processor =>
  intercept(pattern, ({ proceed }) => db.transaction(() => proceed()))
