#!/usr/bin/env node
const { main, relaunchIfNeeded } = require('./command').loadCommand();

relaunchIfNeeded().then(() => main(process.argv.slice(2)));
