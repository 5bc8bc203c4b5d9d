import type { Context } from 'beanfold'
import { autowired, bean, component, configuration } from 'beanfold/decorators'
import type { IOEither } from 'fp-ts/lib/IOEither.js'
import type { TaskEither } from 'fp-ts/lib/TaskEither.js'

export interface Step {
  name: string
}
export class Wash implements Step {
  name = 'wash'
}
export class Ranked implements Step {
  name = 'ranked'
  getOrder(): number {
    return 1
  }
}
export class Line {
  constructor(readonly steps: Step[]) {}
}
@component()
export class Chain {
  steps: Step[]
  constructor(...steps: Step[]) {
    this.steps = steps
  }
}
@component({ args: [] })
export class Spare {
  @autowired() extra?: Step[]
  constructor(readonly steps: Step[] = [new Wash()]) {}
}
export const makeSteps = (): Step[] => [new Wash()]
export const makeLabels = (): Record<string, string> => ({ made: 'yes' })

export class Db {}
export class Report {
  constructor(readonly replica: Db) {}
}
export class Holder {
  replica!: Db
}
export class Tables {
  labels: Record<string, string> = {}
  sizes?: Map<string, number>
  roles?: Set<string>
  readonly own = new Map<string, number>()
  context?: Context
}
export class Client {
  constructor(
    readonly host: string,
    readonly retries = 3,
    readonly tags: string[] = ['own'],
  ) {}
}

@configuration()
export class Singles {
  @bean({ order: 2 }) second() {
    return 'b'
  }
  @bean({ order: 1 }) first() {
    return 'a'
  }
  @bean({ order: 2 }) big() {
    return 20
  }
  @bean({ order: 1 }) small() {
    return 10
  }
}
@configuration()
export class Wholes {
  @bean() words(): string[] {
    return ['x', 'y']
  }
  @bean() counts(): Map<string, number> {
    return new Map([['z', 1]])
  }
}
@component()
export class Reader {
  @autowired() words!: string[]
  @autowired() numbers!: Map<string, number>
  @autowired() context!: Context
  @autowired() flag?: boolean
}
@component()
export class Auditor {
  @autowired() #replica!: Db
  seen: Db[] = []
  @autowired() use(main: Db): void {
    this.seen = [this.#replica, main]
  }
}

export class Code {
  value: unknown
  constructor(value: number)
  constructor(value: string)
  constructor(value: unknown) {
    this.value = value
  }
}
export class Engine {
  parts: unknown[]
  constructor(db: Db, step: Step)
  constructor(db: Db)
  constructor(...parts: unknown[]) {
    this.parts = parts
  }
}
export class Limits {
  max: number | null = 1
  min?: number = 1
  count = 1
  name = ''
  names: string[] = []
  db?: Db
}
export class Ports {
  ports: number[]
  constructor(...ports: number[]) {
    this.ports = ports
  }
}

export interface Closeable {
  close(): void
}
export class Stream {
  isOpen = true
  close(): void {
    this.isOpen = false
  }
}
export class File extends Stream implements Closeable {}
export class Stamper {
  postProcessAfterInitialization(bean: object, name: string): void {
    if (bean instanceof Db) Object.assign(bean, { name })
  }
}
@configuration()
export class Resources {
  @bean() leaks(): { shutdown(): void } {
    return { shutdown: () => {} }
  }
  @bean() stream(): Stream {
    return new Stream()
  }
  @bean({ destroy: 'close' }) closed(): Stream {
    return new Stream()
  }
  @bean({ destroy: false }) shared(): Stream {
    return new Stream()
  }
}
@configuration({ callbacks: true })
export class Stamping {
  @bean() static stamper(): Stamper {
    return new Stamper()
  }
  @bean() db(): Db {
    return new Db()
  }
}

export class Queue {
  log: string[] = []
  open(): TaskEither<Error, void> {
    return async () => ({ _tag: 'Right', right: void this.log.push('open') })
  }
  end(): IOEither<Error, void> {
    return () => ({ _tag: 'Right', right: void this.log.push('end') })
  }
  subscribe(): () => void {
    return () => {}
  }
}
export const connect = (): TaskEither<Error, Db> => async () => ({ _tag: 'Right', right: new Db() })
