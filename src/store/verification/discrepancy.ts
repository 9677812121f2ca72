export type DiscrepancyKind =
  | 'ENTRY_CHANGED'
  | 'ENTRY_MISSING'
  | 'ENTRY_INSERTED'
  | 'CUT_OFF'
  | 'HASH_NOT_FOUND'
  | 'ROW_CHANGED'
  | 'ROW_MISSING'
  | 'ROW_INSERTED';

/** Something in the journal, or in a table, that the exchange cannot have written. */
export interface Discrepancy {
  readonly kind: DiscrepancyKind;
  /** Where in the journal to look. Null where it has nothing to show. */
  readonly position: number | null;
  readonly message: string;
}
