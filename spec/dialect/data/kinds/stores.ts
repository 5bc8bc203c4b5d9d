import { Server } from 'node:http'
import type { Clock, Order, Repo, Store, User } from './model.js'

export abstract class BaseStore implements Store {
  abstract find(id: string): string | undefined
  close(): void {}
}

export class SqlStore extends BaseStore {
  find(id: string): string {
    return id
  }
}

export class Lookalike {
  find(): undefined {}
  close(): void {}
}

export class Unlike {
  private constructor() {}
  find(id: number): number {
    return id
  }
  close(): void {}
}

class BaseRepo<T> implements Repo<T> {
  protected constructor() {}
  save(item: T): void {}
}
export class Users extends BaseRepo<User> {}
export class Orders extends BaseRepo<Order> {}

export default class Shop {
  backup?: Store
  constructor(
    private readonly store: Store,
    users: Repo<User>,
    repos: Array<Repo<any>>,
    clock: Clock,
    log: { write(line: string): void },
  ) {}
}

export class Web extends Server {}

export const openStore = async (url: string): Promise<Store> => new SqlStore()

export function systemClock() {
  return { now: () => 1 }
}

export const Bound = SqlStore.bind(null)
export const VERSION = 1
