import { useState } from 'react';

/**
 * Keeps rows in their places while the pointer is on them, so that a click meets the button that it was aimed at.
 * Meanwhile new rows are added below, and one that has gone stays as `isGone`.
 * `holding` belongs on the table: a row that has gone is inert, and the pointer then counts as having left the body.
 */
export function useHeldRows<Row extends { readonly id: string }>(rows: readonly Row[] | undefined) {
  const [held, hold] = useState<readonly Row[]>([]);
  const current = new Map(rows?.map((row) => [row.id, row]));
  const heldIds = new Set(held.map(({ id }) => id));
  const added = rows?.filter(({ id }) => !heldIds.has(id)) ?? [];
  // A table that is taken off the page is not told that the pointer has left it.
  if (held.length > 0 && rows === undefined) hold([]);
  if (held.length > 0 && added.length > 0) hold([...held, ...added]);
  return {
    shown: [...held, ...added].map((row) => ({ row: current.get(row.id) ?? row, isGone: !current.has(row.id) })),
    holding: { onPointerEnter: () => hold(rows ?? []), onPointerLeave: () => hold([]) },
  };
}
