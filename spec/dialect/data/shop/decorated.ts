import { all, value } from 'beanfold'
import { autowired, bean, component, configuration } from 'beanfold/decorators'
import { Audit, type Mailer, type Plugin, SqlStore, type Store } from './shop.js'

@configuration()
export class Parts {
  @bean() store(): Store {
    return new SqlStore()
  }
  @bean() audit(): Audit {
    return new Audit()
  }
  @bean() async label(store: Store): Promise<string> {
    return store.find('label')
  }
}

@component()
export class Desk {
  @autowired() #store!: Store
  @autowired() plugins!: Plugin[]
  @autowired() mailer?: Mailer
  @autowired(all(Audit)) audits!: Audit[]
  seen: string[] = []
  constructor(readonly first: Store) {}
  @autowired(value('desk')) open(name: string): void {
    this.seen.push(this.#store.find(name))
  }
  @autowired() take(plugin: Plugin): void {
    this.seen.push(`${plugin.run()} of ${this.audits.length}`)
  }
}

export class Counter {
  @autowired() store!: Store
  @autowired() #plugin!: Plugin
  run(): string {
    return this.#plugin.run()
  }
}
