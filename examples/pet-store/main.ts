// The pet store. It makes a few requests to itself and exits; with --serve it keeps serving.
import { relative } from 'node:path'
import { fileURLToPath } from 'node:url'
import { type BeanEvent, type Context, plan, report } from 'beanfold'
import { loadFile, run } from 'beanfold/node'
import * as E from 'fp-ts/lib/Either.js'
import { pipe } from 'fp-ts/lib/function.js'
import { classes, converters } from './classes.js'
import type { Server } from './server.js'

const isServing = process.argv.includes('--serve')
const here = (name: string): string => relative('.', fileURLToPath(new URL(name, import.meta.url)))

const observe = ({ _tag, id, duration }: BeanEvent): void => {
  if (id !== 'visit') console.log(`${_tag} ${id} in ${duration.toFixed(0)} ms`)
}

const shop = async (url: string): Promise<void> => {
  const call = async (path: string, order?: string[]): Promise<void> => {
    const method = order ? 'POST' : 'GET'
    const response = await fetch(url + path, { method, body: JSON.stringify(order), headers: { 'x-customer': 'ada' } })
    console.log(`${method} ${path}${order ? ` ${order}` : ''} -> ${response.status} ${await response.text()}`)
  }
  await call('/pets')
  await call('/orders', ['Rex'])
  // Rex is gone, so the transaction gives Tom back.
  await call('/orders', ['Tom', 'Rex'])
  await call('/pets')
}

const done = new AbortController()
const onStart = async (context: Context): Promise<void> => {
  const { url } = context.beans.server as Server
  console.log(`Serving on ${url}`)
  if (isServing) return
  await shop(url)
  done.abort()
}

// The tour takes any free port and waits for no balancer. It overrides those settings as the environment would.
const system = { ...(!isServing && { HTTP_PORT: '0', HTTP_DRAIN: '0' }), ...process.env }
const result = await run(loadFile(here('app.yaml'), { system }), {
  classes,
  converters,
  observe,
  onStart,
  beforeClose: ({ beans }) => (beans.server as Server).drain(),
  signal: done.signal,
})

if (!isServing && E.isRight(result))
  pipe(
    await loadFile(here('broken.yaml'))(),
    E.flatMap((definitions) => plan(definitions, { classes })),
    E.match(report, () => 'no problems'),
    (text) => console.log(`\nThe report for a broken copy:\n\n${text}`),
  )
