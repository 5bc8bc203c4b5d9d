import type { Bean } from '../definitions/records.js'

export const CLASSES_HINT = 'Run `beanfold classes`, and give the module that it writes as `classes`.'

export const OWN_INJECTION = 'Give it an injection of its own.'

/** A hint speaks the language of the file that it is about. */
export const isInXml = ({ at }: Pick<Bean, 'at'>): boolean => /\.xml$|^<xml>$/i.test(`${at?.file}`)
