import { getNamedType, type GraphQLResolveInfo } from 'graphql';
import { apiError } from '../errors.ts';
import type { ApiLimits } from './limits.ts';
import { Measure } from './measure.ts';

/** Charges a reply for lists whose length no estimate can know, such as the fills of an order. */
export class Budget {
  #spent = 0;

  constructor(private readonly limits: ApiLimits) {}

  spend<T>(rows: readonly T[], info: GraphQLResolveInfo): readonly T[] {
    if (rows.length === 0) return rows;
    const selections = info.fieldNodes.flatMap(({ selectionSet }) => selectionSet?.selections ?? []);
    const measure = new Measure(info.fragments, this.limits.pageSize);
    this.#spent += rows.length * measure.selections(selections, getNamedType(info.returnType)).cost;
    if (this.#spent <= this.limits.cost) return rows;
    throw apiError('LIMIT_EXCEEDED', `The reply would hold more than ${this.limits.cost} values; ask for less.`);
  }

  /** Each item of a stream is a reply of its own. */
  reset(): void {
    this.#spent = 0;
  }
}
