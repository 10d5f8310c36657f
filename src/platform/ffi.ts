import type Koffi from 'koffi';
import { loadModule, once } from './package.js';

export const ffi = once(() => loadModule<typeof Koffi>('koffi'));
