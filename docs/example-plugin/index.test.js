import assert from 'node:assert/strict';
import { test } from 'node:test';
import { checkContract, openScripted } from 'inroad/testing';
import { pedal } from './index.js';

test('keeps the contract', () => {
  assert.deepEqual(checkContract(pedal, { port: 'COM4' }), []);
});

test('DOWN presses the pedal, however the line is cut', () => {
  const { wire, take } = openScripted(pedal, { port: 'COM4' });
  wire.receive('noise\r\nDO');
  wire.receive('WN\r\n');
  assert.deepEqual(take(), [{ kind: 'button', control: 'pedal', down: true }]);
});
