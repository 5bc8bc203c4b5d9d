// Written by `beanfold classes`. Do not edit.
import type { Declared } from 'beanfold'
import { Car } from './garage/car.js'
import { Engine } from './garage/engine.js'
import { Options } from './garage/options.js'

type ObjectType = NonNullable<Declared['instance']>

const CarInstance: ObjectType = { name: 'Car', is: ['Car'], fits: [] }

const CarDeclared: Declared = {
  signatures: [{ parameters: [{ name: 'engine', type: { name: 'Engine' } }], returns: CarInstance }],
  instance: CarInstance,
  properties: {
    context: {
      name: 'Context<Readonly<Record<string, unknown>>, Readonly<Record<string, unknown>>, any>',
      context: true,
    },
    engine: { name: 'Engine' },
    extras: { array: 'string' },
    tyres: { map: ['string', 'number'] },
  },
  notAutowired: ['engine'],
  collections: ['extras', 'tyres'],
  decorated: {
    context: {
      name: 'Context<Readonly<Record<string, unknown>>, Readonly<Record<string, unknown>>, any>',
      context: true,
    },
    extras: { array: 'string' },
    tyres: { map: ['string', 'number'] },
  },
  methods: { drive: [{ parameters: [], returns: 'undefined' }] },
}

const EngineInstance: ObjectType = { name: 'Engine', is: ['Engine'], fits: [] }

const EngineDeclared: Declared = {
  signatures: [{ parameters: [{ name: 'power', type: 'number' }], returns: EngineInstance }],
  instance: EngineInstance,
  properties: { power: 'number' },
  strictNulls: true,
}

const OptionsInstance: ObjectType = { name: 'Options', is: ['Options'], fits: [] }

const OptionsDeclared: Declared = {
  signatures: [{ parameters: [], returns: OptionsInstance }],
  instance: OptionsInstance,
  properties: {},
  methods: {
    pressures: [{ parameters: [], returns: { map: ['string', 'number'] } }],
    radio: [{ parameters: [], returns: 'string' }],
    roof: [{ parameters: [], returns: 'string' }],
  },
}

export const classes = {
  Car: { class: Car, declared: CarDeclared },
  Engine: { class: Engine, declared: EngineDeclared },
  Options: { class: Options, declared: OptionsDeclared },
}
