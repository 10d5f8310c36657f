import type { JSX } from 'preact';
import { useEffect, useRef, useState } from 'preact/hooks';
import type { Document } from '../../library/editor.js';
import { explain, type Problem } from '../../profile/explain.js';
import type { Outline } from '../../service/setup/outline.js';
import { call, profilePath } from '../api.js';
import { refresh, useFresh } from '../asking.js';
import { useSchema } from '../forms/editing.js';
import { Button, Panel, Row, Waiting } from '../parts/controls.js';
import { forPage } from '../words/messages.js';
import { type Completion, completionsAt } from './completion.js';
import type * as Editing from './editor.page.js';

const CHECK_AFTER_MS = 300;
/** One slip can make every later line look wrong. */
const MOST_LISTED = 6;
const EDITOR = '/editor.js';

/** Unsaved text by profile, kept while the user looks at other pages. */
const drafts = new Map<string, { readonly text: string; readonly from: Document }>();

/** The user's own text by profile, as it last left the box, since a discard or an undone save leaves no other copy. */
const written = new Map<string, string>();

addEventListener('beforeunload', (event) => drafts.size > 0 && event.preventDefault());

function useCompletion(id: string): (before: string) => readonly Completion[] {
  const schema = useSchema();
  const { value: outline } = useFresh<Outline>(profilePath(id, '/outline'));
  const { bindable = [], moves = [], targets = {}, layers = {} } = outline ?? {};
  const names = {
    controls: bindable.map((each) => each.id),
    targets: [
      ...moves.map((each) => each.id),
      ...Object.keys(targets),
      ...Object.keys(layers).flatMap((name) => (name ? `layer.${name}` : [])),
    ],
  };
  return (before) => completionsAt(before, schema ?? {}, names);
}

export function Text({ id }: { id: string }): JSX.Element {
  const { value: saved, error } = useFresh<Document>(profilePath(id));
  const [opened, setOpened] = useState(drafts.get(id)?.from);
  const [text, setText] = useState(drafts.get(id)?.text ?? '');
  const [problems, setProblems] = useState<readonly Problem[]>([]);
  const [editor, setEditor] = useState<Editing.TextEditor>();
  const host = useRef<HTMLDivElement>(null);

  function show(document: Document): void {
    const draft = drafts.get(id);
    if (draft) written.set(id, draft.text);
    drafts.delete(id);
    setOpened(document);
    setText(document.text);
    setProblems(document.problems);
  }
  function change(typed: string): void {
    if (opened && typed !== opened.text) drafts.set(id, { text: typed, from: opened });
    else drafts.delete(id);
    setText(typed);
  }
  const complete = useCompletion(id);
  const latest = useRef({ change, complete });
  latest.current = { change, complete };

  useEffect(() => {
    const opening = import(EDITOR).then(({ openEditor }: typeof Editing) => {
      const made =
        host.current &&
        openEditor(host.current, {
          onChange: (typed) => latest.current.change(typed),
          complete: (before) => latest.current.complete(before),
        });
      setEditor(made ?? undefined);
      return made;
    });
    return () => void opening.then((made) => made?.close());
  }, []);
  // What was saved elsewhere replaces this text only if nothing has been typed here.
  useEffect(() => void (saved && !drafts.has(id) && show(saved)), [saved]);
  useEffect(() => editor?.set(drafts.get(id)?.text ?? text), [editor, text]);
  const here = problems.filter(({ file }) => file === opened?.path);
  useEffect(() => editor?.mark(here), [editor, problems]);
  useEffect(() => {
    if (!opened) return undefined;
    let current = true;
    const check = (): unknown =>
      call<{ problems: Problem[] }>(profilePath(id, '/check'), { text }).then(
        (answer) => current && setProblems(answer.problems),
        () => {},
      );
    const timer = setTimeout(check, CHECK_AFTER_MS);
    return () => {
      current = false;
      clearTimeout(timer);
    };
  }, [text]);

  async function undo(): Promise<string> {
    if (drafts.has(id)) throw new Error('Save or discard what you typed first.');
    show(await call<Document>(profilePath(id, '/undo'), {}));
    return 'The last save was undone.';
  }
  async function save(): Promise<unknown> {
    show(await call<Document>(profilePath(id), { text, revision: opened?.revision ?? '' }, 'PUT'));
    refresh();
    return { text: 'Saved.', undo };
  }
  const lost = drafts.has(id) || written.get(id) === text ? undefined : written.get(id);
  return (
    <div class="columns editing">
      <div>
        {!opened && <Waiting error={error} />}
        <div class="editor" ref={host} data-typed />
      </div>
      <Panel title={problems.length === 0 ? 'No problems' : `${problems.length} to look at`}>
        <Row>
          <Button look="primary" work={save}>
            Save
          </Button>
          <Button work={undo}>Undo the last save</Button>
          <Button work={() => call<Document>(profilePath(id)).then(show)}>Discard what I typed</Button>
          {lost !== undefined && <Button onPress={() => change(lost)}>Bring back what I typed</Button>}
        </Row>
        {problems.slice(0, MOST_LISTED).map((problem) => (
          <button
            key={`${problem.file}:${problem.line}:${problem.column}:${problem.cause}`}
            type="button"
            class={`problem ${problem.severity}`}
            onClick={() => here.includes(problem) && editor?.select(problem)}
          >
            <small>
              {problem.severity === 'error' ? 'Mistake' : 'Warning'}{' '}
              {here.includes(problem) ? `on line ${problem.line}` : `in ${problem.file.replace(/^.*[\\/]/, '')}`}
            </small>
            {forPage(explain(problem))}
          </button>
        ))}
        <small>Suggestions appear as you type. Ctrl and Space shows them all.</small>
      </Panel>
    </div>
  );
}
