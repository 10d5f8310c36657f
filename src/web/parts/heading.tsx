import type { ComponentChildren, JSX } from 'preact';
import { useEffect, useRef } from 'preact/hooks';
import { addressOf } from '../places.js';
import { Icon } from './icon.js';

interface Props {
  readonly title: string;
  readonly picture?: JSX.Element;
  /** The page to go back to, and its name. */
  readonly back?: readonly [string, string];
  /** The main thing to do with what the page is about. */
  readonly action?: ComponentChildren;
  readonly children?: ComponentChildren;
}

/** A page's title. It takes the focus when it changes, so that a screen reader and the Tab key start from it. */
export function Heading({ title, picture, back, action, children }: Props): JSX.Element {
  const heading = useRef<HTMLHeadingElement>(null);
  useEffect(() => {
    document.title = `${title} · Inroad`;
    heading.current?.focus({ preventScroll: true });
    scrollTo(0, 0);
  }, [title]);
  return (
    <div class="heading">
      {picture}
      <div>
        <h1 ref={heading} tabIndex={-1}>
          {title}
        </h1>
        {children && <p class="muted">{children}</p>}
      </div>
      {action}
      {back && (
        <a class="button quiet" href={addressOf(back[0])}>
          <Icon name="back" />
          {back[1]}
        </a>
      )}
    </div>
  );
}
