import { extname } from 'node:path'
import type { Document } from '../../formats/config/document.js'
import type { Input } from '../../formats/config/text.js'

/** The parser for a YAML or JSON file, by its extension. It is loaded only when a file needs it. */
export const parserFor = async (path: string): Promise<((input: Input) => Document) | undefined> => {
  const extension = extname(path).toLowerCase()
  if (/^\.ya?ml$/.test(extension)) return (await import('../../formats/config/yaml.js')).parseYaml
  if (/^\.jsonc?$/.test(extension)) return (await import('../../formats/config/json.js')).parseJson
  return undefined
}
