export type IdentifierScope = 'VENUE' | 'MEMBER' | 'PRODUCT';
export type IdentifierScheme = 'ACER' | 'LEI' | 'EIC' | 'MIC';

/** The name by which a regulator knows the venue, a member, or a product's delivery point. */
export interface Identifier {
  readonly id: string;
  readonly scope: IdentifierScope;
  readonly subjectId: string | null;
  readonly scheme: IdentifierScheme;
  /** Null once it has been removed. */
  readonly value: string | null;
}

/** ISO 10383. */
export function isMic(value: string): boolean {
  return /^[A-Z\d]{4}$/.test(value);
}
