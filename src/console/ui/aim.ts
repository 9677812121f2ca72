import { CONTROL, Layouts, type Point } from './layouts.ts';

/** How long a hand goes on towards a place after its content has changed. A finger sets out from further away. */
const REACTION_MILLISECONDS = { mouse: 500, finger: 1000, keys: 1000 };

/** A pointer that trembles by less than this is at rest. */
const TREMBLE_PIXELS = 8;

/** A mouse reports more often than this on its way. Voice control and the like put the pointer straight on its target. */
const STEP_MILLISECONDS = 50;

const LIST = 'tbody, .ladder, .facts';

const distance = (a: Point, b: Point): number => Math.hypot(a.x - b.x, a.y - b.y);

/**
 * Lets a click on a control of a list through only if no other control has stood in its place since the user took aim.
 * It looks at the screen and not at the data, so it covers every list and every cause of a move. A control is known by
 * its element, so a row's key must change when its meaning does. Returns a function that ends the watch.
 */
export function guardAim(onMiss: () => void): () => void {
  const layouts = new Layouts(Math.max(...Object.values(REACTION_MILLISECONDS)));
  const ending = new AbortController();
  let aim: { readonly at: Point; readonly controls: Set<Element> } | undefined;
  let lastMove = { x: -Infinity, y: -Infinity, timeStamp: -Infinity };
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
    return isOnly(aim?.controls) && (detail === 1 || control === lastHit);
  }

  on('pointermove', (event) => {
    if (event.pointerType === 'touch') return;
    const hasJumped =
      event.timeStamp - lastMove.timeStamp > STEP_MILLISECONDS && distance(event, lastMove) > TREMBLE_PIXELS;
    lastMove = event;
    // A tremble must not adopt the control that has slipped under the pointer.
    if (isNearAim(event) && hasSlipped()) return;
    takeAim(event, hasJumped ? 0 : REACTION_MILLISECONDS.mouse);
  });
  on('pointerdown', (event) => {
    look();
    if (event.pointerType === 'touch' || !isNearAim(event)) takeAim(event, REACTION_MILLISECONDS.finger);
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
    const control = (event.target as Element).closest(CONTROL) ?? undefined;
    const isMiss = control?.closest(LIST) && !isAimedAt(control, event);
    lastHit = isMiss ? undefined : control;
    if (!isMiss) return;
    event.preventDefault();
    event.stopPropagation();
    if (aim) takeAim(aim.at, REACTION_MILLISECONDS.mouse);
    onMiss();
  });

  const observer = new MutationObserver(look);
  observer.observe(document.body, { subtree: true, childList: true, characterData: true, attributes: true });
  return () => {
    observer.disconnect();
    ending.abort();
  };
}
