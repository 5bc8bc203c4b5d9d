import type { Either } from 'fp-ts/lib/Either.js'
import type { Definitions } from '../../definitions/records.js'
import type { Errors } from '../../errors/errors.js'
import { faultless, fileIn, type ReadOptions, readText } from '../config/text.js'
import { finishXml } from './finish.js'
import { readXml } from './read.js'

export type { MethodInvocation } from '../../dialect/spring/auto-proxy.js'
export type { BeanDefinition, BeanRegistry } from '../../dialect/spring/registry.js'

interface XmlOptions extends ReadOptions {
  /** Namespaces to leave out on purpose: `tx`, `mvc`, a prefix or a whole URI. */
  readonly skipNamespaces?: ReadonlyArray<string> | undefined
}

/** Reads a Spring XML bean file. It runs no code and opens no other file: `loadFile` follows imports and locations. */
export const fromXml = (text: string, options?: XmlOptions): Either<Errors, Definitions> =>
  faultless(readText(text, fileIn(options, '<xml>'), (input) => finishXml(readXml(input, options?.skipNamespaces))))
