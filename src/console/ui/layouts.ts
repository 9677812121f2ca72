export interface Point {
  readonly x: number;
  readonly y: number;
}

/** Where the controls stood, until they next moved. */
interface Layout {
  readonly places: readonly { readonly control: Element; readonly box: DOMRect }[];
  until: number;
}

export const CONTROL = 'button, a[href], tr[tabindex]';

/** Remembers for a while which control stood where on the screen. */
export class Layouts {
  readonly #memoryMilliseconds: number;
  #present = measure();
  #past: Layout[] = [];

  constructor(memoryMilliseconds: number) {
    this.#memoryMilliseconds = memoryMilliseconds;
  }

  /** Returns whether any control has come, gone or moved. */
  update(): boolean {
    const next = measure();
    if (isSame(next, this.#present)) return false;
    const now = (this.#present.until = performance.now());
    this.#past = [...this.#past, this.#present].filter(({ until }) => now - until < this.#memoryMilliseconds);
    this.#present = next;
    return true;
  }

  forget(): void {
    this.#past = [];
  }

  /** Every control that is at a point, or was there in the last so many milliseconds. */
  controlsAt({ x, y }: Point, milliseconds = 0): Element[] {
    const since = performance.now() - milliseconds;
    return [...this.#past, this.#present]
      .filter(({ until }) => until > since)
      .flatMap(({ places }) => {
        const hit = places.findLast(({ box }) => x >= box.left && x < box.right && y >= box.top && y < box.bottom);
        return hit ? [hit.control] : [];
      });
  }
}

function measure(): Layout {
  const dialog = document.querySelector('dialog[open]');
  const frames = dialog ? [dialog] : [...document.querySelectorAll('.panel > .body')];
  const places = frames.flatMap((frame) => {
    const visible = frame.getBoundingClientRect();
    return [...frame.querySelectorAll(CONTROL)]
      .map((control) => ({ control, box: overlap(control.getBoundingClientRect(), visible) }))
      .filter(({ box }) => box.width > 0 && box.height > 0);
  });
  return { places, until: Infinity };
}

function overlap(a: DOMRect, b: DOMRect): DOMRect {
  const [left, top] = [Math.max(a.left, b.left), Math.max(a.top, b.top)];
  return new DOMRect(left, top, Math.min(a.right, b.right) - left, Math.min(a.bottom, b.bottom) - top);
}

function isSame(a: Layout, b: Layout): boolean {
  return (
    a.places.length === b.places.length &&
    a.places.every(({ control, box }, index) => {
      const other = b.places[index];
      return (
        other?.control === control &&
        (['x', 'y', 'width', 'height'] as const).every((each) => box[each] === other.box[each])
      );
    })
  );
}
