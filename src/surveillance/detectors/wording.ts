import type { Side } from '../../exchange/values/side.ts';
import { SECOND } from '../../exchange/values/time.ts';

const rounded = (value: number): number => Number(value.toFixed(1));

export const traded = (side: Side): string => (side === 'BUY' ? 'bought' : 'sold');
export const seconds = (milliseconds: number): string => `${rounded(milliseconds / SECOND)} s`;
export const percent = (part: number, whole: number): string => `${rounded((100 * part) / whole)}%`;
export const times = (value: number, usual: number): string => `${rounded(value / usual)} times`;
