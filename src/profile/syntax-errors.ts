import type { YAMLError } from 'yaml';
import { findKey } from '../signals/keys.js';
import type { Place, Source } from './problems.js';

export const BACKSLASH = [
  'A backslash inside double quotes is not plain text, as a Windows path needs',
  "use single quotes, as in 'C:\\Games\\game.exe', or forward slashes.",
] as const;

const indentOf = (line: string): number => line.length - line.trimStart().length;

/** Says what the YAML parser's complaint means for someone who has never heard of YAML. */
export function describeSyntax({ code, message, pos }: YAMLError, source: Source): readonly [Place, string, string] {
  const { text } = source;
  const start = Math.min(pos[0], Math.max(0, text.trimEnd().length - 1));
  const place = { source, start, end: pos[1] };
  const lineStart = text.lastIndexOf('\n', start - 1) + 1;
  const [line = '', next = ''] = text.slice(lineStart, lineStart + 1000).split('\n');
  const symbol = /:\s+([-,[\]`*'=])\s*(#.*)?$/.exec(line)?.[1];

  if (code === 'BAD_DQ_ESCAPE') return [place, ...BACKSLASH];
  if (code === 'TAB_AS_INDENT') return [place, 'This line is indented with a tab', 'use spaces.'];
  if (line.startsWith('```'))
    return [place, 'This line is left over from a web page or a message', 'remove the lines of backticks.'];
  if (symbol && symbol !== '[')
    return [
      place,
      `${symbol} means something in YAML`,
      `write the key's name, ${findKey(symbol)?.name ?? 'kp_multiply'}.`,
    ];
  if (/^\s*[^\s:#]+:\S/.test(line))
    return [place, 'This does not read as "name: value"', 'put a space after the colon.'];
  if (/\{[^{}]*: [^,{}:]+ \w+: /.test(line))
    return [place, 'A comma is missing inside the braces', 'write it like { tap: a, hold: b }.'];
  if (code === 'BLOCK_AS_IMPLICIT_KEY' || code === 'MULTILINE_IMPLICIT_KEY') {
    if (line.split(': ').length === 2 && indentOf(next) > indentOf(line) && next.includes(':')) {
      const at = lineStart + line.length + 1 + indentOf(next);
      return [
        { source, start: at, end: at + next.trim().length },
        'This line is indented too far',
        'line it up with the one above.',
      ];
    }
    return [
      place,
      'This does not read as "name: value"',
      'line it up with its neighbours, and quote text that contains ": ".',
    ];
  }
  const cause = `This is not valid YAML (${message.replace(/ at line \d+.*/s, '')})`;
  return [place, cause, 'check the indentation, and that every quote and bracket is closed.'];
}
