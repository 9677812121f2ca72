import { useState } from 'react';

/**
 * Keeps rows in their places while the pointer is on them, so that a click meets the button that it was aimed at.
 * Meanwhile new rows are added below, and one that has gone stays as `isGone`.
 */
export function useHeldRows<Row extends { readonly id: string }>(rows: readonly Row[]) {
  const [held, hold] = useState<readonly Row[]>([]);
  const added = rows.filter(({ id }) => !held.some((each) => each.id === id));
  if (held.length > 0 && added.length > 0) hold([...held, ...added]);
  const current = new Map(rows.map((row) => [row.id, row]));
  return {
    shown: [...held, ...added].map((row) => ({ row: current.get(row.id) ?? row, isGone: !current.has(row.id) })),
    holding: { onPointerEnter: () => hold(rows), onPointerLeave: () => hold([]) },
  };
}
