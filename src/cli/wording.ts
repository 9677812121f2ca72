import type { Rejection } from '../exchange/values/rejection.ts';

export function count(number: number, noun: string): string {
  return `${number} ${noun}${number === 1 ? '' : 's'}`;
}

export function explain({ message, rule }: Pick<Rejection, 'message' | 'rule'>): string {
  return rule === null ? message : `${message} (${rule})`;
}
