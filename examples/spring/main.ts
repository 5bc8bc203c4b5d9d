// A Spring beans.xml and its .properties file, with plain TypeScript classes behind the Java names.
// In this folder, `beanfold classes src --package com.example=src` wrote the module of classes.
import { loadFile, run } from 'beanfold/node'
import { classes } from './src/classes.generated.js'

await run(loadFile(new URL('./beans.xml', import.meta.url)), { classes })
