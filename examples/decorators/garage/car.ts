import { ref } from 'beanfold'
import { autowired, service } from 'beanfold/decorators'
import { Engine } from './engine.js'

@service({ init: 'drive' })
export class Car {
  @autowired(ref(Engine)) engine!: Engine

  drive(): void {
    console.log(`Driving with ${this.engine.power} kW`)
  }
}
