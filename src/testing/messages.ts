/** What a venue's process is told. */
export interface Brief {
  /** Undefined: the real clock. */
  readonly clock: string | undefined;
  readonly venueFile: string | undefined;
}

/** What it answers. */
export type Report = { readonly url: string; readonly tokens: Record<string, string> } | { readonly failure: string };
