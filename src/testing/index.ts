// The test kit: `import { ... } from 'inroad/testing'`.
export { LiveScheduler } from '../signals/live-scheduler.js';
export { VirtualScheduler } from '../signals/scheduler.js';
export * from './bench.js';
export * from './contract-check.js';
export * from './scripted-transport.js';
