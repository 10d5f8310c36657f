import { link, type State } from './link.js';

function pair(event: Event): void {
  event.preventDefault();
  link.connect(String(new FormData(event.currentTarget as HTMLFormElement).get('code')));
}

/** What is shown instead of the controls, and what to do about it. */
export function Gate({ status }: Pick<State, 'status'>) {
  if (status === 'replaced') {
    return (
      <main class="gate">
        <h2>Another phone has the remote</h2>
        <p>One phone or tab works it at a time.</p>
        <button type="button" class="primary" onClick={() => link.connect()}>
          Use this one
        </button>
      </main>
    );
  }
  if (status === 'connecting') {
    return (
      <main class="gate">
        <h2>Looking for your computer</h2>
        <p>Check that Inroad is running, and that both are on the same network.</p>
      </main>
    );
  }
  return (
    <main class="gate">
      <h2>Pair this phone</h2>
      <p>On the computer, ask Inroad for a pairing code, then scan it with this phone's camera.</p>
      {status === 'bad-code' && (
        <p class="problem" role="alert">
          That code is wrong, used or too old. Ask for a new one.
        </p>
      )}
      <form onSubmit={pair}>
        <label>
          Or enter the code after the #
          <input name="code" required autocomplete="one-time-code" autocapitalize="characters" spellcheck={false} />
        </label>
        <button type="submit" class="primary">
          Pair
        </button>
      </form>
    </main>
  );
}
