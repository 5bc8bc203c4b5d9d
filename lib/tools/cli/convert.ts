import { dirname, isAbsolute, relative, resolve, sep } from 'node:path'
import { definitionsOf } from '../../definitions/checked.js'
import type { Entry, Location } from '../../definitions/records.js'
import type { Position } from '../../errors/errors.js'
import { reportWarnings } from '../../errors/report.js'
import { toYaml } from '../../formats/config/toYaml.js'
import { isXml } from '../../hosts/node/files.js'
import { load } from '../../hosts/node/load.js'
import { isRelative, mapClassNames } from '../../hosts/node/modules.js'
import { isLocation } from '../../transformers/declared.js'
import type { Call } from './arguments.js'
import { printReport } from './excerpts.js'
import { readingOptions } from './project.js'
import { err, out } from './terminal.js'

/** A path as an import specifier: with forward slashes, and a dot at the start. */
export const specifierFrom = (folder: string, target: string): string =>
  relative(folder, target)
    .split(sep)
    .join('/')
    .replace(/^(?!\.\.\/)/, './')

export const convert = async ({ operands: [file = ''], flags }: Call): Promise<number> => {
  // In XML an import stands among the beans and may override them, which only writing it out in place can keep.
  const follows = (entry: Entry): boolean =>
    entry._tag === 'Import' && isXml(`${entry.at?.file}`) && !entry.location.path.includes('${')
  const loaded = await load(file, readingOptions(flags), { follows })
  const { entries } = loaded.definitions

  const rebased = (path: string, at: Position | undefined): string => {
    const isFixed = !at || dirname(at.file) === dirname(file) || isAbsolute(path) || /^[a-z]{2,}\*?:/.test(path)
    return isFixed ? path : specifierFrom(dirname(file), resolve(dirname(at.file), path))
  }
  const moved = (location: Location): Location =>
    location.onClasspath ? location : { ...location, path: rebased(location.path, location.at) }
  const isClosed = isXml(file) && !entries.some(({ _tag }) => _tag === 'Import' || _tag === 'Scan')
  const seen = new Set<string>()
  const written = entries.map((entry): Entry => {
    if (entry._tag === 'Import') return { ...entry, location: moved(entry.location) }
    if (entry._tag === 'Scan' && entry.folder) return { ...entry, folder: rebased(entry.folder, entry.at) }
    const layers = 'layers' in entry && {
      layers: entry.layers.map((layer) => (isLocation(layer) ? moved(layer) : layer)),
    }
    // Every XML bean may override, but only one that does needs to say so.
    const isFirst = 'id' in entry && isClosed && !seen.has(entry.id)
    if (isFirst) seen.add(entry.id)
    return { ...entry, ...layers, ...(isFirst && { override: false }) }
  })
  const yaml = toYaml(
    mapClassNames(definitionsOf(written), (name, { at }) => (isRelative(name) ? rebased(name, at) : name)),
  )
  if (yaml._tag === 'Left') await printReport(yaml.left, loaded, flags.encoding)
  else out.line(yaml.right.slice(0, -1))
  // The YAML has no place for them.
  const warnings = entries.flatMap((entry) => (entry._tag === 'Warnings' ? entry.warnings : []))
  if (warnings.length) err.line(reportWarnings(warnings))
  return yaml._tag === 'Left' ? 1 : 0
}
