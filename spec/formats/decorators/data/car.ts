import { all, allByName, type Context, currentContext, int, placeholder, ref } from 'beanfold'
import { autowired, bean, component, configuration, service } from 'beanfold/decorators'

export abstract class Part {}

@component()
export class Engine {}

@component({ order: 56, tags: ['wheel'] })
export class Rear extends Part {}

@component({ order: 28, tags: ['wheel'] })
export class Front extends Part {}

@configuration()
export class Paint {
  @bean()
  colours(): string[] {
    return ['red', 'blue']
  }
}

export class Vehicle {
  @autowired(ref(Engine)) byField: Engine | undefined = undefined
}

@service({ args: [ref(Engine)] })
export class Car extends Vehicle {
  bySetter: Engine | undefined = undefined
  @autowired(ref('colours')) colours: string[] = []
  @autowired(all('wheel')) wheels: Part[] = []
  @autowired(allByName(Part)) parts: Map<string, Part> = new Map()
  @autowired(placeholder('car.seats', { as: int })) seats: number | undefined = undefined
  @autowired(currentContext()) context: Context | undefined = undefined

  constructor(readonly byConstructor: Engine) {
    super()
  }

  @autowired(ref('engine'))
  setEngine(engine: Engine): void {
    this.bySetter = engine
  }
}
