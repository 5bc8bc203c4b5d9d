import { parseCode } from '../../dialect/source/parsed-code.js'
import { spelled } from '../../dialect/source/tokens.js'
import { isAsyncFunction } from '../../resolver/language/members.js'

/** The arguments of the helper that tsc and esbuild run the body with. Its name is lost to a minifier. */
const HELPER = /^(?:this|null|void 0) , (?:(?:null|arguments) , function \*|(?:void 0|arguments) , void 0 , function )/

/** Whether a method was written `async`, though it may have been compiled for a target before ES2017. */
export const isAsync = (method: unknown): boolean => {
  if (isAsyncFunction(method)) return true
  const body = parseCode(method)?.own?.body.filter(({ text }) => text !== ';') ?? []
  const [keyword, helper, call] = body.slice(-3)
  return keyword?.text === 'return' && helper?.text !== '__asyncGenerator' && HELPER.test(spelled(call?.inner))
}
