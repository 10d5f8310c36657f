// Preloaded: at SIGUSR2, prints the bytes that are in use in V8's young generation.
const { getHeapSpaceStatistics } = require('node:v8');

process.on('SIGUSR2', () => {
  const young = getHeapSpaceStatistics().find(({ space_name }) => space_name === 'new_space');
  process.stderr.write(`young ${young.space_used_size}\n`);
});
