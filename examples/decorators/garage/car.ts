import type { Context } from 'beanfold'
import { autowired, service } from 'beanfold/decorators'
import type { Engine } from './engine.js'

@service({ init: 'drive' })
export class Car {
  /** Every bean that is a string, by its `order`. */
  @autowired() extras!: string[]
  /** No bean is a number, so this is the one bean that is such a map. */
  @autowired() tyres!: Map<string, number>
  @autowired() context!: Context

  constructor(readonly engine: Engine) {}

  drive(): void {
    console.log(`Driving with ${this.engine.power} kW, ${this.extras.join(' and ')}`)
    console.log(`The front tyres hold ${this.tyres.get('front')} bar`)
    console.log(`A spare radio is ${this.context.get('radio')._tag === 'Right' ? 'in stock' : 'sold out'}`)
  }
}
