import { useEffect, useRef, useState } from 'preact/hooks';
import type { Layout, Page } from '../protocol.js';
import { Hold } from './hold.js';
import { link, type State } from './link.js';
import { Stick } from './stick.js';
import { Touchpad } from './touchpad.js';
import { Compose, Keyboard, Snippets } from './typing.js';

/** What a control does in the present layers, counting a stick's directions and axes. */
function actionOf(control: string, { bound }: State): string {
  const parts = [...bound].filter(([name]) => name === control || name.startsWith(`${control}.`));
  return [...new Set(parts.map(([, does]) => does))].join(', ');
}

interface PanelProps {
  readonly state: State;
  readonly layout: Layout;
  readonly page: Page;
}

/** One page of the layout. */
export function Panel({ state, layout, page }: PanelProps) {
  const main = useRef<HTMLElement>(null);
  const [overflows, setOverflows] = useState(false);
  const ready = state.status === 'connected';
  const touchable = page.buttons.length > 0 || page.sticks.length > 0 || page.touchpad;

  // A finger on a control never scrolls, so a page that is too long gets a strip to scroll it by.
  useEffect(() => {
    const element = main.current as HTMLElement;
    let size = '';
    const observer = new ResizeObserver(() => {
      const before = size;
      size = `${element.offsetWidth} ${element.offsetHeight}`;
      const tooLong = element.scrollHeight > element.clientHeight + 1;
      // The strip may itself make the page fit, so it goes only when the screen changes.
      if (tooLong || size !== before) setOverflows(tooLong);
    });
    for (const part of [element, ...element.children]) observer.observe(part);
    return () => observer.disconnect();
  }, []);

  return (
    <main ref={main} class={`panel ${overflows && touchable ? 'with-strip' : ''}`} aria-label={page.title}>
      {page.sticks.length > 0 && (
        <div class={`sticks ${page.sticks.length === 2 ? 'pair' : ''}`}>
          {page.sticks.map((stick) => (
            <Stick key={stick.control} {...stick} does={actionOf(stick.control, state)} />
          ))}
        </div>
      )}
      {page.touchpad && <Touchpad {...layout} />}
      {page.buttons.length > 0 && (
        <div class="buttons" style={{ '--columns': page.columns }}>
          {page.buttons.map(({ control, label }) => (
            <Hold key={control} onChange={(down) => link.send({ kind: 'button', control, down })}>
              {label} <small>{actionOf(control, state)}</small>
            </Hold>
          ))}
        </div>
      )}
      {page.keyboard && <Keyboard ready={ready} />}
      {page.keyboard && <Compose ready={ready} />}
      {page.snippets.length > 0 && (
        <Snippets snippets={page.snippets} page={layout.pages.indexOf(page)} ready={ready} />
      )}
    </main>
  );
}
