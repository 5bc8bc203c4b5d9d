// The files below a folder, through links.
import { existsSync } from 'node:fs'
import { realpath, stat } from 'node:fs/promises'
import { dirname, join } from 'node:path'
import { promisify } from 'node:util'
import { type Entry, walk } from '@nodelib/fs.walk'

/** A file by its path below the folder, with `/` between the names, and by its real path. */
export interface Found {
  readonly path: string
  readonly real: string
}

/** What to look for. Paths are below the folder. */
export interface Search {
  /** `undefined` for a folder to stay out of. Two paths with one key lead to the same matches in it. */
  readonly keyOf: (folder: string) => string | undefined
  /** Passes over a folder that cannot be listed. */
  readonly isLenient?: boolean
  /** Told of each folder and link that the result depends on. */
  readonly touch?: (path: string) => void
}

interface Reached extends Found {
  /** How many links the path goes through. */
  readonly links: number
}

const isHidden = (path: string): boolean => /(^|\/)\./.test(path)

/** Folder by folder, as Spring does: `a/z` comes before `a.xml`. */
const byPath = (a: Pick<Found, 'path'>, b: Pick<Found, 'path'>): number =>
  a.path.replaceAll('/', '\0') < b.path.replaceAll('/', '\0') ? -1 : 1

/** Kubernetes keeps the versions of a mounted volume in folders beside the link `..data`, and links to their files. */
const isVolumeData = (root: string, { name, path }: Entry): boolean =>
  name.startsWith('..') && existsSync(join(root, dirname(path), '..data'))

/** Each way to each file below `root`, but that a link is not followed to where the search has been under its key. */
export const filesBelow = async (root: string, { keyOf, isLenient, touch }: Search): Promise<Found[]> => {
  const files: Reached[] = []
  const followed = new Set<string>()
  const starts: Reached[] = [{ path: '', real: await realpath(root), links: 0 }]
  const enters = (entry: Entry): boolean => keyOf(entry.path) !== undefined && !isVolumeData(root, entry)

  for (const start of starts) {
    const entries = await promisify(walk)(start.real, {
      basePath: start.path,
      pathSegmentSeparator: '/',
      deepFilter: enters,
      errorFilter: ({ code }) => !!isLenient || code === 'ENOENT',
    })
    for (const entry of entries.sort(byPath)) {
      const { path, dirent } = entry
      const place = join(start.real, path.slice(start.path.length))
      if (dirent.isFile()) files.push({ path, real: place, links: start.links })
      else if (dirent.isDirectory() && enters(entry)) touch?.(join(root, path))
      if (!dirent.isSymbolicLink()) continue
      touch?.(join(root, path))
      const target = await stat(place).catch(() => undefined)
      if (!target) continue
      const reached = { path, real: await realpath(place), links: start.links + 1 }
      const key = `${reached.real}\0${isHidden(path)}\0${keyOf(path)}`
      if (target.isFile()) files.push(reached)
      else if (target.isDirectory() && enters(entry) && !followed.has(key)) {
        followed.add(key)
        starts.push(reached)
      }
    }
  }
  return files.sort((a, b) => Number(isHidden(a.path)) - Number(isHidden(b.path)) || a.links - b.links || byPath(a, b))
}

/**
 * The paths of what `filesBelow` found, sorted, and each file once: under a name that is not hidden if it has one, and
 * then through the fewest links.
 */
export const onceEach = (files: ReadonlyArray<Found>): Found[] =>
  [...new Map(files.toReversed().map((file) => [file.real, file])).values()].sort(byPath)
