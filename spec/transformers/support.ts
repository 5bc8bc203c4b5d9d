import { join } from 'node:path'
import { define, fillPlaceholders, plan, report, resolve } from 'beanfold'
import { loadSource } from 'beanfold/node'
import * as E from 'fp-ts/lib/Either.js'
import { folder, right } from '../support.js'

/** What one injection gives with these sources. */
export const filled = (injection, sources, options?) =>
  E.map((context: any) => context.beans.x)(
    resolve(define({ x: injection }), { transformers: [fillPlaceholders(sources, options)] }),
  )

export const loaded = (name, content, options?) => loadSource(join(folder({ [name]: content }), name), options)()

export const file = async (name, content) => right(await loaded(name, content))

/** Text without the folders of the files that it names. */
export const short = (text) => text.replace(/[^\s"]*[\\/]case-\w+[\\/]/g, '')

/** Each error as the lines of its report. */
export const lines = (errors) =>
  errors.map((error) => short(report([error]).replace('1 problem\n\n1. ', '').replaceAll('\n   ', '\n')))

export const warnings = (app, ...transformers) => lines(right(plan(app, { transformers })).warnings)
