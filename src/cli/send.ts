import { callService } from './support/client.js';

export default async function send(control: string, words: string[]): Promise<void> {
  await callService('/api/send', { control, value: words.join(' ') });
}
