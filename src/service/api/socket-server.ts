import { WebSocketServer } from 'ws';

/** In a file of its own, so that it is loaded only when a page first connects, and then without holding up a press. */
export const socketServer = (): WebSocketServer =>
  new WebSocketServer({ noServer: true, maxPayload: 4096, handleProtocols: () => 'inroad' });

// Loaded with the first client.
export { Attention } from '../steering/attention.js';
export { serveClient } from './client.js';
