// What to write in place of a class of Java or of Spring. docs/spring.md lists the same table.

import type { Bean } from '../../definitions/records.js'

const WAYS: ReadonlyArray<readonly [classes: RegExp, way: string]> = [
  [
    /^java\.(lang\.(String|Character|Boolean|Byte|Short|Integer|Long|Float|Double)|math\.Big\w+)$/,
    'Write a <value> where it is used, or give classes a function of this name.',
  ],
  [
    /^java\.util\.(concurrent\.)?\w*(List|Set|Map|Properties|Vector|Hashtable)$|\.(List|Set|Map)FactoryBean$/,
    'Use <util:list>, <util:set>, <util:map> or <util:properties>.',
  ],
  [/\.(MethodInvoking(Factory)?|FieldRetrievingFactory|PropertyPathFactory)Bean$/, 'Use factory-method.'],
  [/\.(\w+Creating|ServiceLocator)FactoryBean$/, 'Inject lazy(ref(id)), or the context.'],
  [/^org\.springframework\.aop\./, 'Use BeanNameAutoProxyCreator, or intercept().'],
  [/\.\w+AnnotationBeanPostProcessor$/, 'Use <context:annotation-config/>, and init and destroy.'],
  [/\.CustomScopeConfigurer$/, 'Say scope="request", and open a scope.'],
  [/\.ConversionServiceFactoryBean$/, 'Use the option converters.'],
]

/** The `classHints` of a bean of this class. Only `plan` knows whether `classes` has the class after all. */
export const classHintsFor = (name: string | undefined): Bean['classHints'] => {
  if (!name || !/^(java|org\.springframework)\./.test(name)) return undefined
  return {
    [name]: WAYS.find(([classes]) => classes.test(name))?.[1] ?? 'Port it, and add it to classes under this name.',
  }
}
