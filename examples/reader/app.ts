import { define, refs, settings, singleton, task, taskEitherFactory, value } from 'beanfold'
import { closeFile, LedgerSettings, makeLedger, openFile } from './ledger.js'
import { consoleLog } from './log.js'
import { Prices } from './shop.js'

export const app = define({
  log: value(consoleLog),
  prices: settings('prices', Prices),
  file: singleton(taskEitherFactory(openFile), [settings('ledger', LedgerSettings)], { destroy: task(closeFile) }),
  ledger: singleton(taskEitherFactory(makeLedger), [refs('file', 'log')]),
})
