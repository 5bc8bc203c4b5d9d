// Compiled in several ways by compiled.slow.spec.ts.
import { value } from 'beanfold'
import { autowired, bean, component, configuration } from 'beanfold/decorators'

export class Vehicle {
  wheels: unknown = null // }
  constructor(public name: string) {}
}

export class Car extends Vehicle {
  engine: unknown = null /* ' */
  pattern = /[{'"]/
  größe: unknown = null
  static radio = 1
  describe(seats: number): string {
    return `${this.name} { this.seats = ${seats / 2} }`
  }
}

@component({ id: 'base', args: [value(7)] })
export class Base {
  constructor(public size: number) {}
}

@component('copier')
export class Copier extends Base {
  hint = 'constructor(size)'
  copy(size: number): this {
    return new (this.constructor as any)(size)
  }
}

@component('defaulted')
export class Defaulted {
  constructor(public size = 5) {}
}

const wrapped = (type: any, _context?: unknown): any => class extends type {}

@wrapped
@component({ args: [value(1)] })
export class Outer {
  @autowired(value(2)) extra: unknown
  constructor(public size: number) {}
}

@component({ args: [value(3)] })
@wrapped
export class Inner {
  constructor(public size: number) {}
}

@configuration('config')
export class Config {
  @bean() async plain() {
    return 1
  }
  @bean({ args: [value(2)] }) async doubled(n: number, by = 2) {
    return (await n) * by
  }
  @bean() static async fixed() {
    return 3
  }
}
