// Ready-made injections for generated bean files: what only a file can say, and the classes that they name.
import * as t from 'io-ts'

class Point {
  label = ''
  size = 0
  hosts = ['first']
  limits = new Map()
  x
  y
  constructor(x, y) {
    this.x = x
    this.y = y
  }
  open() {}
}

/** The entries of `classes` for these injections. */
export const fixedClasses = ({ int, boolean }) => ({
  Point,
  Named: { class: Point, parameters: ['x', 'y'] },
  Typed: { class: Point, args: [int, t.type({ on: boolean })], properties: { label: t.string, size: int } },
  promised: async () => 1,
  plain: () => 1,
})

const bean = ($bean) => ({ $bean })
const point = (more) => bean({ class: 'Point', args: [1, 2], ...more })

/** Parents for `SOUND` to inherit from. */
export const TEMPLATES = {
  point: { abstract: true, class: 'Point', args: [1, 2], init: 'open', properties: { hosts: ['a'], label: { a: 1 } } },
}

export const SOUND = [
  bean({ class: 'Named', args: { y: 'why', x: 'ex' } }),
  bean({ class: 'Named', args: { y: 'why' }, extraArgs: ['ex'] }),
  bean({ class: 'Point', args: { 1: point({}), 0: point({ args: [3, 4] }) } }),
  bean({ class: 'Typed', args: ['0x10', { on: 'yes' }], properties: { size: '3' } }),
  bean({ parent: 'point', properties: { hosts: { $list: ['b'], merge: true } } }),
  bean({ parent: 'point', args: [5], properties: { label: { $struct: { b: 2 }, merge: true } } }),
  point({ properties: { size: '12', 'hosts[1]': 'second', 'limits[api]': 3 } }),
  { $text: '${absent:12}', as: 'bigint' },
]

export const FAULTY = [
  bean({ class: 'Piont' }),
  bean({ class: 'Named', args: { z: 1 } }),
  bean({ class: 'Named', args: { x: 1, 0: 2 } }),
  bean({ class: 'Point', args: { 1: 1 } }),
  bean({ class: 'Typed', args: ['many', { on: 'perhaps' }] }),
  bean({ class: 'Typed', args: [point({}), { on: true }] }),
  bean({ class: 'Point', method: 'of' }),
  bean({ factory: 'promised' }),
  bean({ factory: 'plain', either: true }),
  bean({ parent: 'point', properties: { hosts: { $set: ['b'], merge: true } } }),
  point({ init: 'opne' }),
  point({ properties: { lable: 'x' } }),
  point({ properties: { size: 'large' } }),
  point({ properties: { 'label.length.more': 1 } }),
  point({ properties: { 'hosts[5]': 'far' } }),
  { $text: '1', as: 'itn' },
  { ref: 'b0' },
]
