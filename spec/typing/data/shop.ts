// The classes and modules that the checks of modules share.
import * as t from 'io-ts'
import { defineModule, factory, ref, refs, required, settings, singleton } from 'beanfold'

export interface Logger { info(line: string): void }
export class ConsoleLogger implements Logger { readonly lines: string[] = []; info(line: string) { this.lines.push(line) } }
export class Pool { #open = true; constructor(readonly options: { url: string }) {} close() { this.#open = !this.#open } }
export interface Repo { find(id: number): string; save(row: string): void }
export class SqlRepo implements Repo { constructor(private readonly store: Pool) {} find(id: number) { return `${this.store}${id}` } save() {} vacuum() {} }
export class MemRepo implements Repo { readonly store = new Map<number, string>(); find(id: number) { return `${id}` } save() {} }
export class Cached implements Repo { hits = 0; constructor(readonly inner: Repo) {} find(id: number) { return this.inner.find(id) } save() {} }
export class Checkout { constructor(readonly repo: Repo) {} }
export interface Handler { handle(): void }
export class Ping implements Handler { handle() {} }
export class Job { run() {} }
export class Router { constructor(readonly handlers: Handler[]) {} }
export class Empty {}
export abstract class Mailer { abstract send(to: string): void }
export class Smtp implements Mailer { host = ''; send() {} }

interface Parts { pool: Pool; log: Logger }
export const makeRepo = ({ pool }: Parts) => new SqlRepo(pool)

export const logging = defineModule('logging', { log: singleton(ConsoleLogger) })
export const storage = defineModule(
  'storage',
  {
    log: required<Logger>(),
    pool: singleton(Pool, [settings('db', t.type({ url: t.string }))], { destroy: 'close' }),
    repo: singleton(factory(makeRepo), [refs('pool', 'log')]),
  },
  { exports: ['repo'] },
)
export const shop = defineModule('shop', { checkout: singleton(Checkout, [ref('repo')]) }, { imports: [storage, logging] })
