import { useSyncExternalStore } from 'react';

function onHashChange(listener: () => void): () => void {
  addEventListener('hashchange', listener);
  return () => removeEventListener('hashchange', listener);
}

/** The address holds the view and what is selected in it, so a reload or a link comes back to the same place. */
export function useRoute(): URLSearchParams {
  return new URLSearchParams(useSyncExternalStore(onHashChange, () => location.hash.slice(1)));
}

export function linkTo(route: Record<string, string>): string {
  return `#${new URLSearchParams(route).toString()}`;
}

export function goTo(route: Record<string, string>): void {
  location.hash = linkTo(route);
}
