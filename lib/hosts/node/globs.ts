// Wildcards as Ant and Spring have them: `?` is one character, `*` any within a name, and `**` any folders.
import { escape as literal, Minimatch } from 'minimatch'

/** A pattern, matched against paths with `/` between their names. */
export interface Glob {
  readonly matches: (path: string) => boolean
  /** The parts of the pattern that what is in this folder may go on with. With none, nothing below it matches. */
  readonly partsAfter: (folder: string) => ReadonlyArray<number>
}

/** Brackets, braces and the like are plain characters here. minimatch does not backtrack, so no pattern is slow. */
const nameMatcher = (part: string): Minimatch =>
  new Minimatch(
    part.replace(/[^*?]+/g, (text) => literal(text)),
    { dot: true, nobrace: true, noext: true, nonegate: true, nocomment: true, noglobstar: true, platform: 'linux' },
  )

export const globOf = (pattern: string): Glob => {
  // As in any path, `a//b` and `a/./b` are `a/b`.
  const parts = pattern
    .split('/')
    .filter((part, index, { length }) => index === length - 1 || !/^\.?$/.test(part))
    .map((part) => (part === '**' ? part : nameMatcher(part)))
  /** `**` may stand for no folder at all. */
  const withSkips = (indices: ReadonlyArray<number>): number[] => {
    const all = new Set(indices)
    for (const index of all) if (parts[index] === '**') all.add(index + 1)
    return [...all].sort((a, b) => a - b)
  }
  const step = (indices: ReadonlyArray<number>, name: string): number[] =>
    withSkips(
      indices.flatMap((index) => {
        const part = parts[index]
        return part === '**' ? index : part?.match(name) ? index + 1 : []
      }),
    )
  const after = (path: string): number[] => path.split('/').reduce(step, withSkips([0]))
  return {
    matches: (path) => after(path).includes(parts.length),
    partsAfter: (folder) => after(folder).filter((index) => index < parts.length),
  }
}
