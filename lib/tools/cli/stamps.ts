// Whether files have changed. Polling sees a rename, a swapped link and a file that is not there yet, on every system.
import { createHash } from 'node:crypto'
import { readdirSync, readFileSync, type Stats, statSync } from 'node:fs'
import { MAX_FILE } from '../../formats/config/text.js'
import { realOf } from '../../hosts/node/files.js'

/** The coarsest clock of a file system ticks every two seconds, and a second write within a tick leaves no trace. */
const TICK = 2500

/** How a path was at some moment. `content` is there if its times were too fresh to tell of a change. */
interface Stamp {
  readonly facts: string
  readonly content: string | undefined
  readonly isFolder: boolean
}

export type Stamps = ReadonlyMap<string, Stamp>

const statsOf = (path: string): Stats | undefined => {
  try {
    return statSync(path)
  } catch {
    return undefined
  }
}

const factsOf = (path: string, stats: Stats | undefined): string =>
  stats ? [realOf(path), stats.ino, stats.size, stats.mtimeMs, stats.ctimeMs].join() : ''

const contentOf = (path: string, stats: Stats | undefined): string => {
  try {
    if (stats?.isDirectory()) return readdirSync(path).join('/')
    return stats?.isFile() && stats.size <= MAX_FILE
      ? createHash('sha256').update(readFileSync(path)).digest('hex')
      : ''
  } catch {
    return ''
  }
}

/** How these paths are now. */
export const stampsOf = (paths: Iterable<string>): Stamps =>
  new Map(
    Array.from(paths, (path) => {
      const stats = statsOf(path)
      const isFresh = !!stats && Date.now() - stats.ctimeMs < TICK
      const content = isFresh ? contentOf(path, stats) : undefined
      return [path, { facts: factsOf(path, stats), content, isFolder: !!stats?.isDirectory() }]
    }),
  )

/** Those of `paths` that are no longer as they were stamped. Of one without a stamp nothing is known, so it counts. */
export const changedSince = (stamps: Stamps, paths: Iterable<string>): string[] =>
  [...paths].filter((path) => {
    const stamp = stamps.get(path)
    const stats = statsOf(path)
    return (
      stamp?.facts !== factsOf(path, stats) || (stamp.content !== undefined && stamp.content !== contentOf(path, stats))
    )
  })
