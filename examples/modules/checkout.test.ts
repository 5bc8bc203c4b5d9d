import { deepStrictEqual } from 'node:assert'
import { test } from 'node:test'
import { only, orThrow, plan, replace, resolve, value } from 'beanfold'
import { app } from './app.js'

const fakeRepo = (...rows: string[]) => ({
  rows,
  add: (row: string) => void rows.push(row),
  has: (row: string) => rows.includes(row),
})

test('a known user can buy, with no database and no settings', () => {
  const orders = fakeRepo()
  const faked = replace(app, { 'users.repo': value(fakeRepo('guest')), 'orders.repo': value(orders) })
  const planned = orThrow(plan(only(faked, ['checkout'])))
  deepStrictEqual(
    planned.beans.map(({ id }) => id),
    ['users.repo', 'orders.repo', 'checkout'],
  )

  const { checkout } = orThrow(resolve(planned)).beans
  deepStrictEqual(checkout.buy('guest', 'tea'), 'guest bought tea')
  deepStrictEqual(checkout.buy('stranger', 'cake'), 'stranger is unknown')
  deepStrictEqual(orders.rows, ['tea'])
})
