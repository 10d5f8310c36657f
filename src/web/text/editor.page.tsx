// The text editor. It is large, so it is a file of its own that only the Text page loads.
import { autocompletion, type CompletionContext, type CompletionResult } from '@codemirror/autocomplete';
import {
  cursorCharLeft,
  cursorCharRight,
  cursorLineDown,
  cursorLineUp,
  defaultKeymap,
  deleteCharBackward,
  history,
  historyKeymap,
  insertNewlineAndIndent,
} from '@codemirror/commands';
import { yaml } from '@codemirror/lang-yaml';
import { bracketMatching, HighlightStyle, syntaxHighlighting } from '@codemirror/language';
import { lintGutter, setDiagnostics } from '@codemirror/lint';
import { EditorView, highlightActiveLine, keymap, lineNumbers } from '@codemirror/view';
import { tags } from '@lezer/highlight';
import { explain, type Problem } from '../../profile/explain.js';
import type { Stroke } from '../steering/typing.js';
import { forPage } from '../words/messages.js';
import type { Completion } from './completion.js';

export interface TextEditor {
  set(text: string): void;
  mark(problems: readonly Problem[]): void;
  select(problem: Problem): void;
  close(): void;
}

export interface EditorOptions {
  onChange(text: string): void;
  /** Given the text before the word that is being typed. */
  complete(before: string): readonly Completion[];
}

const COLOURS = HighlightStyle.define([
  { tag: tags.comment, color: 'var(--muted)', fontStyle: 'italic' },
  { tag: [tags.propertyName, tags.definition(tags.propertyName)], color: 'var(--accent)' },
  { tag: tags.string, color: 'var(--good)' },
]);

const THEME = EditorView.theme({
  '&': { backgroundColor: 'var(--card)', color: 'var(--ink)' },
  '&.cm-focused': { outline: '3px solid var(--accent)' },
  '.cm-content': { minHeight: '20rem', caretColor: 'var(--ink)', fontFamily: 'ui-monospace, Consolas, monospace' },
  '.cm-gutters': { backgroundColor: 'var(--well)', color: 'var(--muted)', border: 'none' },
  '.cm-activeLine': { backgroundColor: 'var(--well)' },
  '.cm-tooltip': { backgroundColor: 'var(--card)', border: '1px solid var(--line)', borderRadius: '8px' },
  '.cm-tooltip-autocomplete ul li[aria-selected]': { backgroundColor: 'var(--lit)', color: 'var(--on-lit)' },
});

const COMMANDS = {
  erase: deleteCharBackward,
  left: cursorCharLeft,
  right: cursorCharRight,
  up: cursorLineUp,
  down: cursorLineDown,
};

/** It lives in a shadow root, where its styles need no exception to the page's security policy. Tab leaves it. */
export function openEditor(host: HTMLElement, { onChange, complete }: EditorOptions): TextEditor {
  function source({ state, pos, explicit }: CompletionContext): CompletionResult | null {
    const word = /[\p{L}\p{N}_.-]*$/u.exec(state.sliceDoc(state.doc.lineAt(pos).from, pos))?.[0] ?? '';
    if (!word && !explicit) return null;
    const from = pos - word.length;
    const options = complete(state.sliceDoc(0, from)).map(({ label, info, isKey }) => ({
      label,
      info: info && forPage(info),
      apply: isKey ? `${label}: ` : label,
    }));
    return { from, options, validFor: /^[\p{L}\p{N}_.-]*$/u };
  }
  const root = host.attachShadow({ mode: 'open' });
  let setting = false;
  const view = new EditorView({
    parent: root,
    root,
    extensions: [
      [
        lineNumbers(),
        lintGutter(),
        history(),
        highlightActiveLine(),
        bracketMatching(),
        EditorView.lineWrapping,
        THEME,
      ],
      [yaml(), syntaxHighlighting(COLOURS), autocompletion({ override: [source], icons: false })],
      keymap.of([...defaultKeymap, ...historyKeymap]),
      EditorView.contentAttributes.of({ 'aria-label': 'The text' }),
      EditorView.updateListener.of(({ docChanged, state }) => docChanged && !setting && onChange(state.doc.toString())),
    ],
  });
  host.addEventListener('click', () => view.focus());
  host.addEventListener('stroke', (event) => {
    const { text, command } = (event as CustomEvent<Stroke>).detail;
    if (command) COMMANDS[command](view);
    else if (text === '\n') insertNewlineAndIndent(view);
    else view.dispatch(view.state.replaceSelection(text ?? ''));
  });
  function spanOf({ line, column, length }: Problem): { from: number; to: number } {
    const { from, to } = view.state.doc.line(Math.min(line, view.state.doc.lines));
    return { from: Math.min(from + column - 1, to), to: Math.min(from + column - 1 + length, to) };
  }
  return {
    set(text) {
      setting = true;
      if (text !== view.state.doc.toString())
        view.dispatch({ changes: { from: 0, to: view.state.doc.length, insert: text } });
      setting = false;
    },
    mark: (problems) =>
      view.dispatch(
        setDiagnostics(
          view.state,
          problems.map((each) => ({ ...spanOf(each), severity: each.severity, message: forPage(explain(each)) })),
        ),
      ),
    select(problem) {
      const { from, to } = spanOf(problem);
      view.dispatch({ selection: { anchor: from, head: to }, scrollIntoView: true });
      view.focus();
    },
    close: () => view.destroy(),
  };
}
