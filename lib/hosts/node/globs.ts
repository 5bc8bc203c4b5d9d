// Wildcards as Ant and Spring have them: `?` is one character, `*` any within a name, and `**` any folders.
import picomatch from 'picomatch'

/** A pattern, matched against paths with `/` between their names. */
export interface Glob {
  readonly matches: (path: string) => boolean
  /** The parts of the pattern that what is in this folder may go on with. With none, nothing below it matches. */
  readonly partsAfter: (folder: string) => ReadonlyArray<number>
}

/** What picomatch makes of `*`. */
const STAR = '[^/]*?'

const nameTest = (part: string): RegExp => {
  // Brackets, braces and the like are plain characters here.
  const plain = part
    .replace(/\*+/g, '*')
    .replace(/[^\w*?]/g, (char) => `\\u${char.charCodeAt(0).toString(16).padStart(4, '0')}`)
  const pieces = picomatch.makeRe(plain || '/', { dot: true, fastpaths: false, windows: false }).source.split(STAR)
  // What stands between two stars takes its first fit for good. Else `*a*a*a*a*b` could try a long name for hours.
  const joined = pieces.map((piece, index) =>
    index === 0
      ? piece
      : index === pieces.length - 1
        ? STAR + piece
        : `(?=(?<p${index}>${STAR}${piece}))\\k<p${index}>`,
  )
  return new RegExp(joined.join(''), 's')
}

export const globOf = (pattern: string): Glob => {
  // As in any path, `a//b` and `a/./b` are `a/b`.
  const parts = pattern
    .split('/')
    .filter((part, index, { length }) => index === length - 1 || !/^\.?$/.test(part))
    .map((part) => (part === '**' ? part : nameTest(part)))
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
        return part === '**' ? index : part?.test(name) ? index + 1 : []
      }),
    )
  const after = (path: string): number[] => path.split('/').reduce(step, withSkips([0]))
  return {
    matches: (path) => after(path).includes(parts.length),
    partsAfter: (folder) => after(folder).filter((index) => index < parts.length),
  }
}
