// Typical mistakes in examples/reader, each with the words that the compiler must have for it.
import { readFileSync } from 'node:fs'
import { join } from 'node:path'
import { ok, ROOT } from '../support.js'

/** What app.ts has, what a new user writes in its place, and the words. */
export const MISTAKES = [["  prices: settings('prices', Prices),\n", '', "'prices'"]]

const read = (name) => readFileSync(join(ROOT, 'examples/reader', name), 'utf8')

/** A copy of the example for each mistake, by path. */
export const mistakenCopies = (root) =>
  Object.fromEntries(
    MISTAKES.flatMap(([good, bad], index) => {
      ok(read('app.ts').includes(good), good)
      const copy = (name) => (name === 'app.ts' ? read(name).replace(good, bad) : read(name))
      return ['app.ts', 'main.ts', 'ledger.ts', 'log.ts', 'shop.ts'].map((name) => [
        `${root}/${index}/${name}`,
        copy(name),
      ])
    }),
  )
