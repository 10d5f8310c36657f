const clickable = (target: EventTarget | null): HTMLElement | null =>
  target instanceof Element ? target.closest('button:not(.hold), summary') : null;

/** Browsers send no click while another finger is down, but Stop must work with a thumb on a stick or a resting palm. */
export function clickWithAnyFinger(): void {
  /** Whether each finger has had company. */
  const fingers = new Map<number, boolean>();
  let clicked = false;

  function down({ pointerType, pointerId, isPrimary }: PointerEvent): void {
    if (pointerType !== 'touch') return;
    if (isPrimary) fingers.clear();
    for (const id of fingers.set(pointerId, false).keys()) fingers.set(id, fingers.size > 1);
  }

  function up({ pointerId, target, clientX, clientY }: PointerEvent): void {
    const button = fingers.get(pointerId) ? clickable(target) : null;
    fingers.delete(pointerId);
    clicked = button !== null && button === clickable(document.elementFromPoint(clientX, clientY));
    if (clicked) button?.click();
  }

  addEventListener('pointerdown', down, true);
  addEventListener('pointerup', up, true);
  addEventListener('pointercancel', ({ pointerId }) => fingers.delete(pointerId), true);
  // In case this browser would have clicked after all.
  addEventListener('touchend', (event) => clicked && event.cancelable && event.preventDefault(), { passive: false });
}
