import { Server } from 'node:http'
import type { Either } from 'fp-ts/lib/Either.js'
import type { TaskEither } from 'fp-ts/lib/TaskEither.js'

export enum Level {
  Quiet,
  Loud,
}
export interface Store {
  find(id: string): string
}
export interface Plugin {
  run(): string
}
export interface PoolOptions {
  url: string
  size?: number
  retry?: { on: boolean }
}

export class SqlStore implements Store {
  find(id: string): string {
    return `sql ${id}`
  }
}
export class MemoryStore implements Store {
  find(id: string): string {
    return `memory ${id}`
  }
}
export class Lookalike {
  find(): string {
    return 'alike'
  }
}
export class Audit implements Plugin {
  run(): string {
    return 'audit'
  }
}
export class Mailer {
  send(): void {}
}

export class Endpoint {
  constructor(
    private host: string,
    private port: number,
  ) {}
}

export class Settings {
  enabled!: boolean
  private level?: Level
  verbose = true
  hosts = []
  ports: number[] = []
  roles = new Set()
  limits = new Map<string, number>()
  #pool = { size: 0 }
  setDebug(on: boolean): void {
    this.verbose = on
  }
  get pool(): { size: number } {
    return this.#pool
  }
}

export class Pool {
  constructor(readonly options: PoolOptions) {}
}

export class Shop {
  constructor(
    readonly store: Store,
    readonly plugins: Plugin[],
    readonly mailer?: Mailer,
  ) {}
}

export class Till {
  store!: Store
  plugins: Plugin[] = []
  mailer?: Mailer
  name = 'till'
}

export class Web extends Server {}

export const makeStore = (size: number): Store => ({ find: () => `made ${size + 1}` })

export const BoundMailer = Mailer.bind(null)

export abstract class Part {
  abstract fit(): void
}

export const makeWeb = (): Server => new Server()

export const makeSettings = (): Settings => new Settings()

export interface DisposableBean {
  destroy(): void
}

export class Lamp implements DisposableBean {
  isOn = true
  serial = 0n
  destroy(): void {
    this.isOn = false
  }
}

export class Cache {
  ttl = 0
  constructor(readonly options: { kind: 'memory'; size: number } | { kind: 'disk'; size: string; sync: boolean }) {}
  setTTL(ttl: number): void {
    this.ttl = ttl
  }
}

export const tryStore = (): Either<Error, Store> => ({ _tag: 'Right', right: new SqlStore() })

export const openMailer = (): TaskEither<Error, Mailer> => async () => ({ _tag: 'Right', right: new Mailer() })
