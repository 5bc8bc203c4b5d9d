import type { Level, Only, Options, Port, Tree, UserId } from './model.js'

export class Values {
  constructor(
    port: Port,
    id: UserId,
    level: Level,
    only: Only,
    mode: 'safe' | 'fast' | 1 | true,
    hosts: readonly string[],
    roles: ReadonlySet<number>,
    limits: Map<string, bigint | null>,
    flags: Record<string, boolean>,
    pair: [string, number],
    { url }: Options,
    partial: Partial<{ size: number }>,
    callback: () => void,
    anything: any,
    retries = 3,
    verbose?: boolean,
    ...weights: number[]
  ) {}
}

class Base<T> {
  inherited?: T
  protected guarded = 1
  setSize(size: T): void {}
}

export class Members extends Base<number> {
  hosts = []
  roles = new Set()
  enabled!: boolean
  private secret!: string
  readonly port = 80
  pool = null
  #hidden = 1
  size = 'shadowed'
  static count = 0
  get total(): number {
    return this.#hidden
  }
  get timeout(): number {
    return 1
  }
  set timeout(value: number | string) {}
  getLimits(): Map<string, number> {
    return new Map()
  }
  async load(): Promise<string[]> {
    return []
  }
  maybe(): number | Promise<number> {
    return 1
  }
  self(): this {
    return this
  }
  static of(size: number): Members
  static of(name: string, size: number): Members
  static of(): Members {
    return new Members()
  }
}

export class Gaps<T> {
  constructor(
    item: T,
    key: symbol,
    tree: Tree,
  ) {}
}

export class Bag {
  [key: string]: unknown
}

export namespace Bag {
  export const SIZE = 1
}
