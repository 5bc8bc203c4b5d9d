import { int, placeholder } from 'beanfold'
import { component } from 'beanfold/decorators'

@component({ args: [placeholder('engine.power', { as: int })] })
export class Engine {
  constructor(readonly power: number) {}
}
