const { name, run } = await import(process.argv[2]);

try {
  for (const row of await run()) {
    const met = row.met === undefined ? '' : row.met ? 'yes' : 'NO';
    console.log(`| ${name} | ${row.name} | ${row.measured} | ${row.target ?? ''} | ${met} |`);
  }
} catch (error) {
  console.error(`${name} failed, so it reports no time: ${error.message}`);
  process.exitCode = 1;
}
