#!/usr/bin/env node
import { run } from "./command.ts"

process.exitCode = run(process.argv.slice(2), console)
