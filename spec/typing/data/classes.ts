export class Database {
  #open = true
  constructor(readonly url: string, readonly pool = 10) {}
  static connect(url: string): Database { return new Database(url) }
  static async open(url: string): Promise<Database> { return new Database(url) }
  table(name: string): Pets { return new Pets(this, name) }
  close(): void { this.#open = !this.#open }
}
export class Pets {
  limit = 0
  #label = ''
  constructor(readonly db: Database, readonly table?: string) {}
  setLabel(label: string): void { this.#label += label }
}
export class Link { constructor(readonly next?: Link) {} }
export type Exact<A, B> = (<T>() => T extends A ? 1 : 2) extends <T>() => T extends B ? 1 : 2 ? true : false
export const is = <Wanted>() => <T>(_: T, ..._proof: Exact<T, Wanted> extends true ? [] : [never]): void => {}
