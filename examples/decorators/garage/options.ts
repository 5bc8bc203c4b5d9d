import { bean, configuration } from 'beanfold/decorators'

@configuration()
export class Options {
  @bean({ order: 2 }) radio(): string {
    return 'a radio'
  }

  @bean({ order: 1 }) roof(): string {
    return 'a sunroof'
  }

  @bean() pressures(): Map<string, number> {
    return new Map([
      ['front', 2.2],
      ['rear', 2.4],
    ])
  }
}
