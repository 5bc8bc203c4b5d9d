// What of Spring beanfold does not do, and the way here. `plan` says so; docs/spring.md lists the same table.

import type { Bean } from '../../definitions/records.js'
import { type BeanError, invalid } from '../../errors/errors.js'
import { accessor, hookNames, hooksIn } from '../../resolver/language/members.js'
import { isInXml } from '../hints.js'

const LIFECYCLE = 'Name its methods as init and destroy, and say startsLast.'

/** Each row has the way here, for a pattern of methods, interfaces and classes. */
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
  [/^java\.(lang|math)\./, 'Write a <value> where it is used, or give classes a function of this name.'],
  [
    /^java\.util\.\w*(List|Set|Map|Properties)$|\.(List|Set|Map)FactoryBean$/,
    'Use <util:list>, <util:set>, <util:map> or <util:properties>.',
  ],
  [/\.(MethodInvoking(Factory)?|FieldRetrievingFactory|PropertyPathFactory)Bean$/, 'Use factory-method.'],
  [/\.(\w+Creating|ServiceLocator)FactoryBean$/, 'Inject lazy(ref(id)), or the context.'],
  [/^org\.springframework\.aop\./, 'Use BeanNameAutoProxyCreator, or intercept().'],
  [/\.\w+AnnotationBeanPostProcessor$/, 'Use <context:annotation-config/>, and init and destroy.'],
  [/\.CustomScopeConfigurer$/, 'Say scope="request", and open a scope.'],
  [/\.ConversionServiceFactoryBean$/, 'Use the option converters.'],
  [/^(java|org\.springframework)\./, 'Port it, and add it to classes under this name.'],
]

const wayFor = (name: string): string | undefined => UNSUPPORTED.find(([names]) => names.test(name))?.[1]

/** What to write in place of a class of Java or of Spring. */
export const wayForClass = (name: string): string | undefined =>
  /^(java|org\.springframework)\./.test(name) ? wayFor(name) : undefined

/** The methods that are called on a bean with `callbacks`. Beside one of them, a `destroy` is taken for Spring's. */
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

/** Warns of those among the methods and interfaces of a bean's class that Spring would heed, and that nothing calls. */
export const unheardAmong = (names: ReadonlyArray<string>, bean: Bean): BeanError[] => {
  const { callbacks, init, destroy, properties, autowired = [] } = bean
  const called = [
    ...[init, destroy].flatMap(hooksIn).flatMap(hookNames),
    ...[...properties, ...autowired].flatMap(({ name }) => [name, accessor('set', name)]),
  ]
  const isIdle = (name: string): boolean =>
    wayFor(name) === LIFECYCLE
      ? !init && !called.includes('stop') && (name === 'isAutoStartup' || names.includes('start'))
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
