import { createContext, use, useEffect, useSyncExternalStore } from 'react';

type Route = Readonly<Record<string, string | undefined>>;

/**
 * The address holds the view and what is selected in it, so a reload or a link comes back to the same place.
 * Only the workspace reads it. A view that did so itself could see the address of the next view, and take it for its own.
 */
export const AddressContext = createContext('');

function onHashChange(listener: () => void): () => void {
  addEventListener('hashchange', listener);
  return () => removeEventListener('hashchange', listener);
}

export function useAddress(): string {
  return useSyncExternalStore(onHashChange, () => location.hash);
}

export function routeOf(address: string): Route {
  return Object.fromEntries(new URLSearchParams(address.slice(1)));
}

export function useRoute(): Route {
  return routeOf(use(AddressContext));
}

/** Writes what a view chose by itself into the address, so that the choice stays when its list changes. */
export function useKeptInAddress(chosen: Route): void {
  const address = use(AddressContext);
  const route = routeOf(address);
  const isKept = Object.entries(chosen).every(([name, value]) => value === undefined || value === route[name]);
  const link = isKept ? undefined : linkTo({ ...route, ...chosen });
  useEffect(() => {
    // The user may have gone on since this was rendered.
    if (link !== undefined && location.hash === address) location.replace(link);
  }, [link, address]);
}

export function linkTo(route: Route): string {
  const given = Object.entries(route).flatMap(([name, value]) => (value === undefined ? [] : [[name, value]]));
  return `#${new URLSearchParams(given).toString()}`;
}

export function goTo(route: Route): void {
  location.hash = linkTo(route);
  // The browser's own event comes later. Until then, a select that shows the route would jump back to its old value.
  dispatchEvent(new Event('hashchange'));
}
