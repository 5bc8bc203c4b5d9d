// Written by `beanfold classes`. Do not edit.
import type { Declared } from 'beanfold'
import { Capitalizer, Namer } from './zoo/processors.js'
import { Animal, Loudspeaker, Zoo } from './zoo/zoo.js'

type ObjectType = NonNullable<Declared['instance']>

const AnimalInstance: ObjectType = { name: 'Animal', is: ['Animal'], fits: [] }

const AnimalDeclared: Declared = {
  signatures: [{ parameters: [], returns: AnimalInstance }],
  instance: AnimalInstance,
  properties: { age: 'number', name: 'string' },
  strictNulls: true,
}

const CapitalizerInstance: ObjectType = { name: 'Capitalizer', is: ['Capitalizer'], fits: [] }

const CapitalizerDeclared: Declared = {
  signatures: [{ parameters: [], returns: CapitalizerInstance }],
  instance: CapitalizerInstance,
  properties: {},
  methods: {
    postProcessAfterInitialization: [{ parameters: [{ name: 'bean', type: 'unknown' }], returns: 'unknown' }],
  },
}

const LoudspeakerInstance: ObjectType = { name: 'Loudspeaker', is: ['Loudspeaker', 'Announcer'], fits: [] }

const LoudspeakerDeclared: Declared = {
  signatures: [{ parameters: [], returns: LoudspeakerInstance }],
  instance: LoudspeakerInstance,
  properties: {},
  methods: { announce: [{ parameters: [{ name: 'text', type: 'string' }], returns: 'undefined' }] },
}

const NamerInstance: ObjectType = { name: 'Namer', is: ['Namer'], fits: [] }

const NamerDeclared: Declared = {
  signatures: [{ parameters: [], returns: NamerInstance }],
  instance: NamerInstance,
  properties: { template: 'string' },
  methods: {
    postProcessBeanFactory: [
      { parameters: [{ name: 'registry', type: { name: 'BeanRegistry' } }], returns: 'undefined' },
    ],
  },
}

const ZooInstance: ObjectType = { name: 'Zoo', is: ['Zoo'], fits: [] }

const ZooDeclared: Declared = {
  signatures: [
    {
      parameters: [
        { name: 'name', type: 'string' },
        { name: 'announcer', type: { name: 'Announcer' } },
        { name: 'animals', type: { array: { name: 'Animal' } } },
      ],
      returns: ZooInstance,
    },
  ],
  instance: ZooInstance,
  properties: { animals: { array: { name: 'Animal' } }, announcer: { name: 'Announcer' }, name: 'string' },
  notAutowired: ['animals', 'announcer'],
  methods: {
    afterPropertiesSet: [{ parameters: [], returns: 'undefined' }],
    destroy: [{ parameters: [], returns: 'undefined' }],
  },
}

export const classes = {
  Animal: { class: Animal, declared: AnimalDeclared },
  Capitalizer: { class: Capitalizer, declared: CapitalizerDeclared },
  Loudspeaker: { class: Loudspeaker, declared: LoudspeakerDeclared },
  Namer: { class: Namer, declared: NamerDeclared },
  Zoo: { class: Zoo, declared: ZooDeclared },
  'com.example.zoo.Animal': { class: Animal, declared: AnimalDeclared },
  'com.example.zoo.Capitalizer': { class: Capitalizer, declared: CapitalizerDeclared },
  'com.example.zoo.Loudspeaker': { class: Loudspeaker, declared: LoudspeakerDeclared },
  'com.example.zoo.Namer': { class: Namer, declared: NamerDeclared },
  'com.example.zoo.Zoo': { class: Zoo, declared: ZooDeclared },
}
