import type { Event } from '../../exchange/records/events.ts';
import { DEFAULT_THRESHOLDS, type Thresholds } from '../../exchange/records/thresholds.ts';
import { present } from '../../exchange/values/invariant.ts';
import type { Price } from '../../exchange/values/price.ts';
import type { Relations } from './relations.ts';

export interface SettingsState extends Relations {
  /** Both by product. */
  readonly ticks: Map<string, Price>;
  readonly thresholds: Map<string, Partial<Thresholds>>;
}

/** Puts other thresholds in the place of those that were set for a product. */
export type Tuning = (productId: string, set: Partial<Thresholds>) => Partial<Thresholds>;

export function newSettings(): SettingsState {
  return { groups: new Map(), desks: new Map(), ticks: new Map(), thresholds: new Map() };
}

/** What people have set, as it stood at the present place in the journal. */
export class Settings {
  readonly #inForce = new Map<string, Thresholds>();

  constructor(
    private readonly state: SettingsState,
    private readonly tune: Tuning = (_, set) => set,
  ) {}

  apply(event: Event): void {
    const { groups, desks, ticks, thresholds } = this.state;
    switch (event.kind) {
      case 'AffiliationSet':
        setOrDelete(groups, event.affiliation.memberId, event.affiliation.group);
        break;
      case 'DeskAssigned':
        setOrDelete(desks, event.assignment.userId, event.assignment.desk);
        break;
      case 'ProductChanged':
        ticks.set(event.product.id, event.product.tickSize);
        break;
      case 'ThresholdsSet':
        thresholds.set(event.thresholds.productId, event.thresholds.values);
        this.#inForce.clear();
    }
  }

  tickOf(productId: string): Price {
    return present(this.state.ticks.get(productId), 'the tick of a product that was defined');
  }

  thresholdsOf(productId: string): Thresholds {
    let thresholds = this.#inForce.get(productId);
    if (thresholds === undefined) {
      thresholds = { ...DEFAULT_THRESHOLDS, ...this.tune(productId, this.state.thresholds.get(productId) ?? {}) };
      this.#inForce.set(productId, thresholds);
    }
    return thresholds;
  }
}

function setOrDelete(map: Map<string, string>, key: string, value: string | null): void {
  if (value === null) map.delete(key);
  else map.set(key, value);
}
