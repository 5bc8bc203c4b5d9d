import { defineModule, prefixed, ref, singleton } from 'beanfold'
import { type Repo, storage } from './storage.js'

export class Checkout {
  constructor(
    readonly users: Repo,
    readonly orders: Repo,
  ) {}
  buy(user: string, item: string): string {
    if (!this.users.has(user)) return `${user} is unknown`
    this.orders.add(item)
    return `${user} bought ${item}`
  }
}

export const shop = defineModule(
  'shop',
  { checkout: singleton(Checkout, [ref('users.repo'), ref('orders.repo')]) },
  {
    imports: [prefixed('users', storage, { settings: 'users' }), prefixed('orders', storage, { settings: 'orders' })],
  },
)
