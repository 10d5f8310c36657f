// Installs and builds whatever a checkout lacks, so that `npm start` and `npm test` need no other step.
await import('./install.js');
await import('./build.js');
