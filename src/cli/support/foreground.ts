import { guard } from '../../service/guardian/guardian.js';
import type { Plan } from '../../service/guardian/protocol.js';
import { remark } from './console.js';

/** Makes this process the guardian of a router, until that is stopped. */
export async function runInForeground(plan: Plan): Promise<number> {
  const columns = process.stderr.isTTY ? process.stderr.columns || 80 : undefined;
  const { code, text } = await guard(
    { ...plan, columns },
    { ready: (ready) => remark(`${ready}\nCtrl+C releases everything and stops.`) },
  );
  if (text) remark(text);
  return code;
}
