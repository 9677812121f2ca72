import { CONTROL, Layouts, type Point } from './layouts.ts';

/** How long a hand goes on towards a place after its content has changed. A finger sets out from further away. */
const REACTION_MILLISECONDS = { mouse: 500, finger: 1000, keys: 1000 };

/** A pointer that trembles by less than this is at rest. */
const TREMBLE_PIXELS = 8;

/**
 * A mouse reports more often than this on its way, even to a busy page or a remote desktop.
 * Voice control and the like put the pointer straight on its target.
 */
const STEP_MILLISECONDS = 250;

const LIST = 'tbody, .ladder, .facts';

const distance = (a: Point, b: Point): number => Math.hypot(a.x - b.x, a.y - b.y);

const controlOf = ({ target }: Event): Element | undefined => (target as Element).closest(CONTROL) ?? undefined;

/** The browser gives a control some pixels just outside its box. Such a point is moved inside. */
function pointOf(event: PointerEvent): Point {
  const box = controlOf(event)?.getBoundingClientRect();
  if (box === undefined) return event;
  return {
    x: Math.max(box.left, Math.min(event.x, box.right - 1)),
    y: Math.max(box.top, Math.min(event.y, box.bottom - 1)),
  };
}

/**
 * Lets a click on a control of a list through only if no other control has stood in its place since the user took aim.
 * It looks at the screen and not at the data, so it covers every list and every cause of a move. A control is known by
 * its element, so a row's key must change when its meaning does. Returns a function that ends the watch.
 */
export function guardAim({ onHit, onMiss }: Record<'onHit' | 'onMiss', () => void>): () => void {
  const layouts = new Layouts(Math.max(...Object.values(REACTION_MILLISECONDS)));
  const ending = new AbortController();
  let aim: { readonly at: Point; readonly controls: Set<Element> } | undefined;
  let lastMove = { x: -Infinity, y: -Infinity, timeStamp: -Infinity };
  let pressed: Element | undefined;
  let lastHit: Element | undefined;
  let tabbed: { readonly controls: readonly Element[]; readonly time: number } | undefined;
  let isTabbing = false;

  function on<Name extends keyof WindowEventMap>(name: Name, listener: (event: WindowEventMap[Name]) => void): void {
    addEventListener(name, listener, { capture: true, signal: ending.signal });
  }

  function takeAim({ x, y }: Point, milliseconds = 0): void {
    aim = { at: { x, y }, controls: new Set(layouts.controlsAt({ x, y }, milliseconds)) };
  }

  /** The first control to come under a resting pointer is the one that it is aimed at. */
  function look(): void {
    if (layouts.update() && aim?.controls.size === 0) takeAim(aim.at);
  }

  /** What the user has moved is no surprise. */
  function startAfresh(): void {
    layouts.update();
    layouts.forget();
    if (aim) takeAim(aim.at);
  }

  function isNearAim(point: Point): boolean {
    return aim !== undefined && distance(point, aim.at) <= TREMBLE_PIXELS;
  }

  function hasSlipped(): boolean {
    const [present] = aim ? layouts.controlsAt(aim.at) : [];
    return [...(aim?.controls ?? [])].some((each) => each !== present);
  }

  function isAimedAt(control: Element, { detail }: MouseEvent): boolean {
    const isOnly = (controls: Iterable<Element> = []): boolean => [...controls].every((each) => each === control);
    // Focus moves with its control, so a key can miss only if Tab has just met another control than it was meant to.
    if (detail === 0)
      return !tabbed || performance.now() - tabbed.time > REACTION_MILLISECONDS.keys || isOnly(tabbed.controls);
    return isOnly(aim?.controls);
  }

  /** The second half of a double click has met another control than the first, such as that of a dialog just opened. */
  function isStray(event: MouseEvent): boolean {
    const control = controlOf(event);
    return event.detail > 1 && control !== undefined && control !== lastHit;
  }

  /** Once the user has been told, the next click is meant for what is there. */
  function miss(): void {
    lastHit = undefined;
    if (aim) takeAim(aim.at);
    onMiss();
  }

  on('pointermove', (event) => {
    if (event.pointerType === 'touch') return;
    const hasJumped =
      event.timeStamp - lastMove.timeStamp > STEP_MILLISECONDS && distance(event, lastMove) > TREMBLE_PIXELS;
    lastMove = event;
    // A tremble must not adopt the control that has slipped under the pointer.
    if (isNearAim(event) && hasSlipped()) return;
    takeAim(pointOf(event), hasJumped ? 0 : REACTION_MILLISECONDS.mouse);
  });
  on('pointerdown', (event) => {
    look();
    if (event.pointerType === 'touch' || !isNearAim(event)) takeAim(pointOf(event), REACTION_MILLISECONDS.finger);
    pressed = event.button === 0 && controlOf(event)?.closest(LIST) ? controlOf(event) : undefined;
    lastMove = { x: event.x, y: event.y, timeStamp: -Infinity };
  });
  // A stray press must not take the focus either.
  on('mousedown', (event) => isStray(event) && event.preventDefault());
  // A control that slips away while it is pressed gets no click, and nor does the next.
  on('pointerup', (event) => {
    if (pressed && event.pointerType !== 'touch' && controlOf(event) !== pressed && hasSlipped()) miss();
  });
  on('keydown', ({ key }) => (isTabbing = key === 'Tab'));
  on('keyup', () => (isTabbing = false));
  on('focusin', ({ target }) => {
    const { x, y, width, height } = (target as Element).getBoundingClientRect();
    const controls = layouts.controlsAt({ x: x + width / 2, y: y + height / 2 }, REACTION_MILLISECONDS.keys);
    tabbed = isTabbing ? { controls, time: performance.now() } : undefined;
  });
  // A list that shrinks scrolls too, but that move has been seen by now.
  on('scroll', () => layouts.update() && startAfresh());
  on('resize', startAfresh);
  on('hashchange', () => requestAnimationFrame(startAfresh));
  on('click', (event) => {
    const control = controlOf(event);
    const isMiss = !isStray(event) && control?.closest(LIST) && !isAimedAt(control, event);
    if (isMiss || isStray(event)) {
      event.preventDefault();
      event.stopPropagation();
      if (isMiss) miss();
      return;
    }
    lastHit = control;
    if (control) onHit();
  });

  const observer = new MutationObserver(look);
  observer.observe(document.body, { subtree: true, childList: true, characterData: true, attributes: true });
  return () => {
    observer.disconnect();
    ending.abort();
  };
}
