// Checks files of reference values against the built package: npm run conformance -- FILE.json…
const { resolve } = require('node:path');
const { loadCases } = require('./cases');

async function checkFile(file) {
  // npm runs scripts from the package's folder, not from where the user typed the path.
  const { format, cases } = loadCases(resolve(process.env.INIT_CWD ?? '.', file));
  let failures = 0;
  for (const { id, check } of cases) {
    try {
      await check();
    } catch (error) {
      failures++;
      console.log(`FAIL ${id}: ${error.message}`);
    }
  }
  console.log(`${file}: ${cases.length - failures} of ${cases.length} ${format} cases pass`);
  return failures === 0;
}

async function main(files) {
  if (files.length === 0) {
    console.error('usage: npm run conformance -- FILE.json…');
    process.exitCode = 2;
  }
  for (const file of files) {
    try {
      if (!(await checkFile(file))) process.exitCode ??= 1;
    } catch (error) {
      console.error(`error: ${file}: ${error.message}`);
      process.exitCode = 2;
    }
  }
}

main(process.argv.slice(2));
