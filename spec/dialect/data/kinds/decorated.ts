import type { Clock, Store } from './model.js'

const marked = (..._: unknown[]): void => {}

export class Decorated {
  @marked #store!: Store
  @marked accessor clock: Clock | undefined
  #plain = 1
  @marked take(size: number): void {}
  @marked setName(name: string): void {}
}
