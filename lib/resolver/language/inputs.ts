// The inputs of a term, with the short form of a reference spelt out.
import { argumentName } from '../../definitions/walk.js'
import type { ById, Collection, Decode, Make, Term } from './terms.js'

export type Compound = Collection | Decode | Make

export const inputAt = ({ inputs, need }: Compound, position: number): Term => {
  const input = inputs[position] as Term | ById
  if (input._tag !== 'Ref') return input
  const { target } = input
  const slot = { ...need, via: argumentName(position, position) }
  return { _tag: 'Reference', need: slot, target, name: target, ifAbsent: 'fault', gives: 'bean', inParent: false }
}

export const inputsIn = (term: Compound): Term[] => term.inputs.map((_, position) => inputAt(term, position))
