import { once } from 'node:events';
import { createServer } from 'node:http';
import { onTestFinished } from 'vitest';

/** Plays the maker's app on a free port. Set `reply` to make it fail, or `early` for that of January 2026. */
export async function startApp() {
  const app = { posts: [], reply: 'ok\n' };
  const server = createServer(async (request, response) => {
    const body = Buffer.concat(await request.toArray());
    if (request.method === 'POST') app.posts.push(`${request.url} ${body}`);
    if (app.early) {
      const json = request.headers['content-type'] === 'application/json';
      const sent = app.unplugged ? [503, 'No BLE device connected'] : [json ? 200 : 415, '{"status":"ok"}'];
      const [status, text] = { '/': [200, 'BLE Controller Service\n'], '/send': sent }[request.url] ?? [404, ''];
      return response.writeHead(status).end(text);
    }
    response.end(request.url === '/health' ? 'ok' : app.reply);
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  onTestFinished(() => void server.close());
  return Object.assign(app, { port: server.address().port });
}
