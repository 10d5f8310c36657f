import { render } from 'preact';
import { useEffect, useState } from 'preact/hooks';
import { Gate } from './page/gate.js';
import { link, type State, useNews } from './page/link.js';
import { Panel } from './page/panel.js';
import { clickWithAnyFinger } from './page/second-finger.js';
import './page/frame.css';
import './page/controls.css';

const STATUS: Record<State['status'] | 'paused', string> = {
  connecting: 'Connecting…',
  connected: 'Connected',
  paused: 'Paused',
  unpaired: 'Not paired',
  'bad-code': 'Not paired',
  replaced: 'Not in use',
};

function Remote() {
  const [state, setState] = useState(link.state);
  const [chosen, choose] = useState(0);
  useNews('state', () => setState(link.state));
  useEffect(() => link.start(), []);

  const layout = state.status === 'replaced' ? undefined : state.layout;
  const page = layout?.pages[chosen] ?? layout?.pages[0];
  const status = state.status === 'connected' && state.paused ? 'paused' : state.status;

  return (
    <>
      <header>
        <div class="title">
          <h1>Inroad</h1>
          <p class={`status ${status}`} role="status">
            {STATUS[status]}
          </p>
        </div>
        {layout && (
          <button type="button" class="stop" aria-label="Stop and let go of everything" onClick={() => link.stop()}>
            Stop
          </button>
        )}
        {layout && layout.pages.length > 1 && (
          <nav aria-label="Pages">
            {layout.pages.map((each, i) => (
              <button key={i} type="button" aria-current={each === page && 'page'} onClick={() => choose(i)}>
                {each.title}
              </button>
            ))}
          </nav>
        )}
      </header>
      {layout && page ? (
        <Panel key={`${chosen} ${page.title}`} state={state} layout={layout} page={page} />
      ) : (
        <Gate status={state.status} />
      )}
    </>
  );
}

clickWithAnyFinger();
render(<Remote />, document.body.appendChild(Object.assign(document.createElement('div'), { className: 'remote' })));
