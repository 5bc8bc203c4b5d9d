// The Spring callbacks that beanfold does not call, and what to do instead. docs/spring.md has the same table.

import type { Bean } from '../../definitions/records.js'
import { type BeanError, invalid } from '../../errors/errors.js'
import { accessor, hookNames } from '../../resolver/language/members.js'
import { isInXml } from '../hints.js'
import { hooksOf } from '../parts.js'

const LIFECYCLE = 'Name its methods as init and destroy, and say startsLast.'

/** Each row has a pattern of method and interface names, and the hint for them. */
const UNSUPPORTED: ReadonlyArray<readonly [names: RegExp, way: string]> = [
  [/^(isAutoStartup|isRunning|getPhase)$/, LIFECYCLE],
  [/^afterSingletonsInstantiated$/, 'Name it as init, and say startsLast.'],
  [/^(onApplicationEvent|setApplicationEventPublisher)$/, 'There are no events: inject an emitter, or say startsLast.'],
  [/^set(Environment|EmbeddedValueResolver)$/, 'Inject each setting with a placeholder.'],
  [
    /^set(ResourceLoader|MessageSource|BeanClassLoader|ApplicationStartup|Servlet(Context|Config)|LoadTimeWeaver|NotificationPublisher|ImportMetadata)$/,
    'Set it as a property.',
  ],
  [
    /^(postProcess(\w+Instantiation|Propert\w+|MergedBeanDefinition)|determineCandidateConstructors|getEarlyBeanReference)$/,
    'Use the option instantiate, or a transformer.',
  ],
  [/^postProcessBeforeDestruction$/, 'Use destroy, or the option observe.'],
  [/^PriorityOrdered$/, 'Only getOrder counts, so give it the lowest.'],
]

const wayFor = (name: string): string | undefined => UNSUPPORTED.find(([names]) => names.test(name))?.[1]

/** The methods that are called on a bean with `callbacks`. If a class has one, its `destroy` counts as Spring's too. */
export const CALLBACKS = [
  'setBeanFactory',
  'setApplicationContext',
  'setBeanName',
  'afterPropertiesSet',
  'postProcessBeanDefinitionRegistry',
  'postProcessBeanFactory',
  'postProcessBeforeInitialization',
  'postProcessAfterInitialization',
  'getOrder',
  'getObjectType',
]

/** Any class may have methods of these names, so they mean Spring's only on a bean with `callbacks`. */
const COMMON = /^(isRunning|getPhase|setEnvironment|getOrder)$/

/** Warns of each method or interface in `names` that Spring would act on and beanfold does not. */
export const unheardAmong = (names: ReadonlyArray<string>, bean: Bean): BeanError[] => {
  const { callbacks, init, properties, autowired = [] } = bean
  const has = (name: string): boolean => names.includes(name)
  const called = [
    ...hooksOf(bean).flatMap(([, hook]) => hookNames(hook)),
    ...[...properties, ...autowired].flatMap(({ name }) => [name, accessor('set', name)]),
  ]
  // An `init` function may call `start` unseen. A bean that says `startsLast` has been ported already.
  const isStarted = bean.startsLast || called.includes('start') || (init && !(hookNames(init).length && has('start')))
  // Spring starts only a `SmartLifecycle` by itself, so a plain `Lifecycle` needs only its `stop` called.
  const isIdle = (name: string): boolean =>
    wayFor(name) === LIFECYCLE
      ? !isStarted && (name === 'isAutoStartup' || (has('start') && has('stop') && !called.includes('stop')))
      : !called.includes(name)
  const warnings = new Map<string, BeanError>()
  for (const name of callbacks === false ? [] : names) {
    const way = !callbacks && CALLBACKS.includes(name) ? 'Say callbacks: true.' : wayFor(name)
    if (way && !warnings.has(way) && (callbacks || !COMMON.test(name)) && isIdle(name))
      warnings.set(
        way,
        invalid(`${name} is not ${/^[A-Z]/.test(name) ? 'heeded' : 'called'}`, {
          hint: isInXml(bean) ? way.replace('startsLast', '$& (fold:starts-last)') : way,
        }),
      )
  }
  return [...warnings.values()]
}
